/** `recase`, `align`, `wrap` and `quotejs`, and the options of `glob` and `dump`. */
import assert from "node:assert/strict";
import fc from "fast-check";
import { Expander } from "../mod.ts";
import { expands, fails } from "./support/library.ts";

const json = JSON.stringify;
const call = (member: string, ...values: unknown[]) =>
  `-<.Mucgly.${member}(${values.map((value) => json(value))})>-`;

for (
  const [text, snake, camel] of [
    ["parseHTTPHeader", "parse_http_header", "parseHttpHeader"],
    ["I2C1_CTRL", "i2c1_ctrl", "i2c1Ctrl"],
    ["I2CFault", "i2c_fault", "i2cFault"],
    ["utf8BOM", "utf8_bom", "utf8Bom"],
    ["Sha256Sum", "sha256_sum", "sha256Sum"],
    ["uart 0", "uart_0", "uart0"],
    ["  --Größe der.Tür", "größe_der_tür", "größeDerTür"],
    ["Cafe\u0301 Noir", "caf\u00e9_noir", "caf\u00e9Noir"],
    ["नाम पता", "नाम_पता", "नामपता"],
    ["", "", ""],
  ]
) {
  expands("recase", {
    [json(text)]: [
      `${call("recase", text, "snake")} ${call("recase", text, "camel")}`,
      `${snake} ${camel}`,
    ],
  });
}

expands("recase", {
  "the other styles": [
    ["pascal", "constant", "kebab", "title"].map((style) => call("recase", "maxHTTPSize", style))
      .join("|"),
    "MaxHttpSize|MAX_HTTP_SIZE|max-http-size|Max Http Size",
  ],
});

expands("align", {
  "at tabs, which also indent": [
    call("align", "\ta\t1\n\tlong\t2\n\tplain\n"),
    "\ta    1\n\tlong 2\n\tplain\n",
  ],
  "each run of lines is a table": [
    call("align", "a|1\n\nlong|2\nb|3", { at: "|" }),
    "a 1\n\nlong 2\nb    3",
  ],
  "ragged rows and empty cells": [
    call("align", "a||x\nb|yy|\nc|z", { at: "|" }),
    "a    x\nb yy\nc z",
  ],
  "indentation counts": [call("align", "a:1\n  b:2", { at: ":" }), "a   1\n  b 2"],
  "line endings stay": [call("align", "a => 1\r\nbb=>2\r\n", { at: "=>" }), "a  1\r\nbb 2\r\n"],
  "by display width": [call("align", "日本\t1\ne\u0301\t2\n👍\t3"), "日本 1\ne\u0301    2\n👍   3"],
  "as a block with no options": ["-<:call Mucgly.align()>-a\t1\nbb\t2-<:end>-", "a  1\nbb 2"],
});

expands("wrap", {
  "80 columns": [call("wrap", "word ".repeat(17)), `${"word ".repeat(15)}word\nword`],
  "a long word stays whole": [call("wrap", "a long-word b", { width: 4 }), "a\nlong-word\nb"],
  "blank lines and the last ending stay": [
    call("wrap", "a \r\n b\r\n \r\n\r\nc\r\n", { prefix: "# " }),
    "# a b\r\n#\r\n#\r\n# c\r\n",
  ],
  "lines end as the template's do": [`\r\n${call("wrap", "a b", { width: 1 })}`, "\r\na\r\nb"],
  "by display width": [call("wrap", "日本 語 a\u00a0b", { width: 6 }), "日本\n語 a\u00a0b"],
  "a tab in the prefix": [call("wrap", "a b c", { width: 11, prefix: "\t" }), "\ta b\n\tc"],
  "as a block": ["-<:call Mucgly.wrap({ width: 3 })>-a b c-<:end>-", "a b\nc"],
  "nothing": [call("wrap", "", { prefix: "#" }), ""],
});

expands("helpers under auto-escape", {
  "a block stays markup, and data is escaped once": [
    "-<:call Mucgly.align({ at: '|' })>-<b>|-<.data>-\n<em>|1-<:end>--<:call Mucgly.wrap()>- <p>-<.data>--<:end>-",
    "<b>  &lt;\n<em> 1<p>&lt;",
  ],
  "a separator that is special to HTML": [
    "-<:call Mucgly.align({ at: '&' })>-<b> & 1\n<em> & 2-<:end>-",
    "<b>  1\n<em> 2",
  ],
  "data stays data": [
    "-<.Mucgly.wrap(data)>--<.Mucgly.align(Mucgly.raw('<b>') + '\\t' + data)>-",
    "&lt;<b> &lt;",
  ],
  "quotejs is markup": ["-<.Mucgly.quotejs([data, Mucgly.raw('>')])>-", '["\\u003c","\\u003e"]'],
}, { autoEscape: "html", variables: { data: "<" } });

expands("helpers", {
  "quotejs escapes all six": [
    call("quotejs", "<>&'\u2028\u2029"),
    '"\\u003c\\u003e\\u0026\\u0027\\u2028\\u2029"',
  ],
  "quotejs of null and a bigint": [
    "-<.Mucgly.quotejs(null)>- -<.Mucgly.quotejs(2n ** 64n)>-",
    "null 18446744073709551616",
  ],
  "glob with dot": [call("glob", "**/*.c", { dot: true }), '[".d/.a.c","b.c"]', {
    files: { ".d/.a.c": "", "b.c": "" },
  }],
  "dump with indent": [call("dump", [1], "json", { indent: 4 }), "[\n    1\n]"],
});

expands("helpers in Ruby", {
  "recase, quotejs": [
    "-<.Mucgly.recase(:fooBar, :snake)>- -<.Mucgly.quotejs({ a: ['<', nil] })>-",
    'foo_bar {"a":["\\u003c",null]}',
  ],
  "blocks": [
    "-<:call Mucgly.align(at: '|')>-a|1\nbb|2\n-<:end>--<:call Mucgly.wrap(width: 3)>-a b c-<:end>-",
    "a  1\nbb 2\na b\nc",
  ],
  "bare names": ["-<.wrap('a b', width: 1)>-", "a\nb", { bareNames: true }],
  "a template's own method wins": ["-<def align(a) = 'mine'>--<.align(1)>-", "mine", {
    bareNames: true,
  }],
  "options of glob and dump": [
    "-<.Mucgly.glob('*', dot: true)>- -<.Mucgly.dump([1], :json, indent: 4)>-",
    '[".a"] [\n    1\n]',
    { files: { ".a": "" } },
  ],
  "a block stays markup": ["-<:call Mucgly.wrap>-<p>-<.'<'>--<:end>-", "<p>&lt;", {
    autoEscape: "html",
  }],
}, { language: "ruby" });

fails("helpers", {
  "an unknown style": [
    call("recase", "a", "snake_case"),
    /Unknown style "snake_case" \| did you mean "snake"/,
  ],
  "no style": [call("recase", "a"), /needs a style \| the styles are camel/],
  "no text": [call("wrap", { width: 3 }), /A string is needed here, not undefined/],
  "a number for options": [call("wrap", "a", 40), /Options are needed here, not a number/],
  "a bad width": [call("wrap", "a", { width: "40" }), /"width" takes a number/],
  "an empty separator": [call("align", "a", { at: "" }), /"at" takes text/],
  "quotejs of undefined": [call("quotejs"), /Cannot write undefined/],
});

Deno.test("wrap: keeps every word, within the width, and is stable", async () => {
  const input = { text: "", width: 0 };
  const expander = new Expander({ variables: { input } });
  const wrapped = (text: string, width: number) => {
    Object.assign(input, { text, width });
    return expander.expand("-<.Mucgly.wrap(input.text, { width: input.width })>-");
  };
  const texts = fc.string({ unit: fc.constantFrom(..."aab  \t\n"), maxLength: 60, size: "max" });
  await fc.assert(
    fc.asyncProperty(texts, fc.integer({ min: 1, max: 12 }), async (text, width) => {
      const result = await wrapped(text, width);
      assert.deepEqual(result.match(/\S+/g), text.match(/\S+/g));
      for (const line of result.split("\n")) assert(line.length <= width || !line.includes(" "));
      assert.doesNotMatch(result, / $/m);
      assert.equal(await wrapped(result, width), result);
    }),
    { seed: 1, numRuns: 200 },
  );
});
