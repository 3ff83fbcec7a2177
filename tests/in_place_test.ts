import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { Folder } from "./support/shared_cli.ts";

/** Written by release 1.0.0. It must be accepted for good. */
const STORED = "  # -<:gen .'a\\nb'>-\n  a\n  b\n  # -<:endgen v1:36fc2d67970689b6>-\n";

async function refreshed(content: string, ...flags: string[]) {
  using folder = new Folder({ f: content });
  const { code, stderr } = await folder.mucgly(["--in-place", ...flags, "f"]);
  return { code, stderr, text: folder.read("f") };
}

Deno.test("in place: format 1 is what is written, and what is accepted", async () => {
  assert.equal(
    (await refreshed("  # -<:gen .'a\\nb'>-\n  # -<:endgen>-\n", "--checksum")).text,
    STORED,
  );
  const changed = await refreshed(STORED.replace(".'a", ".'c"));
  assert.match(changed.text, /\n {2}c\n {2}b\n {2}# -<:endgen v1:[\da-f]{16}>-\n$/);
  assert.equal((await refreshed(changed.text, "--check")).code, 0);
});

Deno.test("in place: converting line endings is no hand edit", async () => {
  const converted = STORED.replaceAll("\n", "\r\n");
  assert.deepEqual(await refreshed(converted, "--check"), { code: 0, stderr: "", text: converted });
  assert.equal((await refreshed(converted.replace(".'a", ".'c"))).code, 0);
});

Deno.test("in place: a hand edit is kept, unless forced", async () => {
  const edited = STORED.replace("  b\n", "  mine\n");
  const { code, stderr, text } = await refreshed(edited);
  assert.deepEqual([code, text], [1, edited]);
  assert.match(stderr, /^f:1:5: error: .*edited by hand.*--force/s);
  assert.equal((await refreshed(edited, "--force")).text, STORED);
});

const GOOD = "-<:gen .1>-\nold\n-<:endgen>-\n";

for (
  const [name, content, pattern] of [
    ["a missing :endgen before another region", `-<:gen .1>-\nkeep\n${GOOD}`, /^f:1:1: .*Unclosed/],
    ["a stray :endgen", `${GOOD}-<:endgen>-\n`, /^f:4:1: .*Stray/],
    ["markers on one line", "-<:gen .1>- -<:endgen>-\n", /later line/],
    [
      "a marker in generated text",
      "-<:gen .'-' + '<:endgen>' + '-'>-\n-<:endgen>-\n",
      /^f:1:1: .*holds a/,
    ],
    [
      "an error in a later region",
      `${GOOD}// -<:gen\n// 1;\n// nope()>-\n// -<:endgen>-\n`,
      /^f:6:4: .*nope/,
    ],
    ["a checksum from the future", "-<:gen .1>-\n-<:endgen v2:0>-\n", /newer Mucgly/],
  ] as const
) {
  Deno.test(`in place: ${name} costs no byte`, async () => {
    const { code, stderr, text } = await refreshed(content);
    assert.match(stderr, pattern);
    assert.deepEqual([code, text], [1, content]);
  });
}

Deno.test("in place: encoding and mode stay, and a fresh file is not touched", async () => {
  const utf16 = (text: string) => new Uint8Array(Buffer.from(`\ufeff${text}`, "utf16le"));
  using folder = new Folder({ f: utf16("-<:gen .'é'>-\r\n-<:endgen>-") });
  Deno.chmodSync(folder.at("f"), 0o750);
  await folder.mucgly(["--in-place", "f"]);
  assert.deepEqual(Deno.readFileSync(folder.at("f")), utf16("-<:gen .'é'>-\r\né\r\n-<:endgen>-"));
  Deno.utimeSync(folder.at("f"), 1, 1);
  await folder.mucgly(["--in-place", "f"]);
  const { mode, mtime } = Deno.statSync(folder.at("f"));
  assert.deepEqual([mode! & 0o777, mtime!.getTime()], [0o750, 1000]);
});

Deno.test("in place: :exit leaves its own region and the later ones", async () => {
  const rest = `-<:gen :exit>-\nkept\n-<:endgen>-\n${GOOD}`;
  assert.equal((await refreshed(GOOD + rest)).text, GOOD.replace("old", "1") + rest);
});

Deno.test("in place: code that looks like another comment sign is kept", async () => {
  const { text } = await refreshed(
    "<!-- -<:gen let n = 3;\n--n; Mucgly.puts(n)>- -->\n-<:endgen>-",
  );
  assert.match(text, /\n2\n/);
});

for (
  const [lead, sign, closer = sign] of [
    ["int t[] = {// ", "//"],
    ["x = [# ", "#"],
    ["t = {-- ", "--"],
    ["(list;; ", ";;"],
    ["/// ", "//"],
    ["// ", "///"],
    ["// ", "//!"],
    ["//gen: ", "//"],
    ["//gen: ", "//gen:", "//"],
    ["// ", "//gen:"],
    ["## ", "#"],
    ["# ", "##"],
  ]
) {
  Deno.test(`in place: the sign ${sign} after "${lead}"`, async () => {
    const head = `${lead}-<:gen\n${sign} const n = 1\n${sign} Mucgly.puts(n)\n${closer} >-\n`;
    const { stderr, text } = await refreshed(`${head}old\n-<:endgen>-\n`);
    assert.deepEqual([stderr, text], ["", `${head}1\n-<:endgen>-\n`]);
  });
}

const COUNTER = "-<:gen .@n>-\n-<:endgen>-\n";

/** A region that counts its runs in `@n`, the text of that count, and what is reported. */
const REREADINGS: Record<string, [gen: string, runs: number, report: RegExp, lang?: string]> = {
  "a syntax error has no effect": ["// -<:gen @n++;\n//! const a = 1>-", 1, /^$/],
  "a region may become empty": ["# -<:gen @n++; if (!@n) Mucgly.puts(`\n## a`)>-", 1, /^$/],
  "a comment stays one": ["# -<:gen @n += 1\n## (It's empty.)>-", 1, /^$/, "ruby"],
  "a second run is not silent": [
    "// -<:gen const a = ++@n\n/// Mucgly.puts(a)>-",
    2,
    /^f:1:4: warning: This code has run twice: it failed/,
  ],
  "lines that were left as comments": [
    "// -<:gen @n++\n//// Mucgly.puts(1)>-",
    2,
    /warning: This code has run twice: it wrote nothing/,
  ],
};

for (const [name, [gen, runs, report, lang = "js"]] of Object.entries(REREADINGS)) {
  Deno.test(`in place: two readings of the signs: ${name}`, async () => {
    const content = `${gen}\nold\n-<:endgen>-\n${COUNTER}`;
    const { code, stderr, text } = await refreshed(content, "-D", "n:=0", "--lang", lang);
    assert.match(stderr, report);
    assert.deepEqual([code, text.split("\n").at(-3)], [0, `${runs}`]);
  });
}

Deno.test("in place: a wider reading that is no code does not hide the error", async () => {
  const { code, stderr } = await refreshed("// -<:gen missing()\n//// (a note>-\n-<:endgen>-\n");
  assert.equal(code, 1);
  assert.match(stderr, /missing is not defined/);
});

Deno.test("in place: signs that differ among the lines are an error", async () => {
  const content = "// -<:gen\n/// const n = 1\n// Mucgly.puts(n)>-\nold\n// -<:endgen>-\n";
  const { code, text } = await refreshed(content);
  assert.deepEqual([code, text], [1, content]);
});

Deno.test("in place: CR line endings, with the checksum that LF gives", async () => {
  const converted = STORED.replaceAll("\n", "\r");
  assert.deepEqual(await refreshed(converted, "--check"), { code: 0, stderr: "", text: converted });
  const { text } = await refreshed(
    "# -<:gen\r# Mucgly.puts(1)\r# Mucgly.puts(2)>-\rold\r# -<:endgen>-\r",
  );
  assert.equal(text, "# -<:gen\r# Mucgly.puts(1)\r# Mucgly.puts(2)>-\r1\r2\r# -<:endgen>-\r");
});

for (
  const [content, pattern] of [
    ["/*\n * -<:gen .1>-\n */\n/* -<:endgen>- */\n", /^f:2:4: .*"\*\/" that ends/],
    ["int x/* -<:gen .1>-\n*/\n/* -<:endgen>- */\n", /^f:1:9: /],
    ["/** doc *//* -<:gen .1>-\n*/\n/* -<:endgen>- */\n", /^f:1:14: /],
    ["<p>text<!-- -<:gen .1>-\n-->\n<!-- -<:endgen>- -->\n", /^f:1:13: /],
    ["(* -<:gen .1>-\n*)\nold\n(*\n-<:endgen>- *)\n", /^f:1:4: .*"\*\)"/],
    ['"""-<:gen .1>-\n"""\n# -<:endgen>-\n', /^f:1:4: /],
    ["<!-- -<:gen .1>- -->\n<!--\n-<:endgen>-\n-->\n", /^f:3:1: .*"<!--" that starts/],
  ] as const
) {
  Deno.test(`in place: the comment in ${JSON.stringify(content)} stays whole, unless forced`, async () => {
    const { code, stderr, text } = await refreshed(content);
    assert.match(stderr, pattern);
    assert.deepEqual([code, text], [1, content]);
    assert.match((await refreshed(content, "--force")).text, />-[^\n]*\n ?1\n[^\n]*-<:endgen/);
  });
}

Deno.test("in place: comments that a region holds whole, or lies within, may change", async () => {
  for (
    const content of [
      "/* -<:gen .1>- */\n/* old */ rm src/*\n/* -<:endgen>- */\n",
      "// -<:gen .1>-\nint (*open)(void);\n// -<:endgen>-\nvoid release(void *);\n",
      "/* -<:gen .1>- */\nint (*open)(void), a[] = {-1};\n/* -<:endgen>- */\nvoid f(void *) {i--}\n",
      "int (*handler)(int);\n/* -<:gen .1>- */\nvoid f(char *);\n/* -<:endgen>- */\n",
      'app.get("/*", f);\n// -<:gen .1>-\n/** Old. */\n// -<:endgen>-\n',
      "# -<:gen .1>-\necho ${#a}\n# -<:endgen>-\necho ${#}\n",
      "/*\n-<:gen .1>-\nold\n-<:endgen>-\n*/\n",
      "/* -<:gen .'*' + '/ 1 /' + '*'>-\n*/ 0 /*\n-<:endgen>- */\n",
    ]
  ) assert.equal((await refreshed(content)).stderr, "");
});

Deno.test("in place: a marker that is nearly right is a slip", async () => {
  for (
    const marker of [
      "-< :gen .1>-",
      "-<: gen .1>-",
      "-<+:gen .1>-",
      "-<:Gen .1>-",
      "-<:gen.1>-",
      "-<gen .1>-",
      "-<:end gen>-",
    ]
  ) {
    const { code, stderr } = await refreshed(`\n# ${marker}\n`);
    assert.match(stderr, /^f:2:3: warning: .*nearly/, marker);
    assert.equal(code, 0);
  }
  assert.equal((await refreshed("-< :gen .1>-", "--strict")).code, 1);
  assert.equal((await refreshed("\\-< :gen>- -<:general>- -<gen(1)>- -<gen>-")).stderr, "");
});

Deno.test("in place: a comment within the new text does not stand in for the marker's own end", async () => {
  const { code } = await refreshed("/* -<:gen .'/' + '* made *' + '/'>-\n*/\n/* -<:endgen>- */\n");
  assert.equal(code, 1);
});
