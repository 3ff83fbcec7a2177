import assert from "node:assert/strict";
import fc from "fast-check";
import { cloneData } from "../../src/data/load.ts";
import { dumpData } from "../../src/data/load.ts";
import { expands } from "../support/library.ts";
import { assertSame, load, loads, refuses } from "./support.ts";

loads("d.json", {
  "comments and trailing commas": ['// a\n{"a": [1,], /* b */ "c": "//",}', { a: [1], c: "//" }],
  "a comment that ends at CR": ['// a\r{"a": 1}\r', { a: 1 }],
  "colons and quotes in strings": ['{"a" : ":", "b": "\\":"}', { a: ":", b: '":' }],
  "null": ["null", null],
  "as text": ['[1.10, true, null, "x"]', ["1.10", "true", "null", "x"], {
    options: { text: true },
  }],
  "as a list of documents": ["[1]", [[1]], { options: { all: true } }],
  "in another format": ["a: 1", { a: 1 }, { options: { format: "yaml" } }],
  "in a code page": [Uint8Array.of(34, 0xb0, 34), "°", { options: { encoding: "latin1" } }],
  "an index in place of options, as `map` gives": ["1", 1, { options: 0 }],
});

refuses("d.json", {
  "a duplicate key beside a colon in a string": ['{"a":1,"a":"\\u003a"}', /duplicate key "a"/],
  "a duplicate key that is escaped": ['{"a":1,\n"\\u0061" :2}', /^d.json:2:1: .*duplicate/],
  "JSON Lines": ['{"a":1}\n{"a":2}\n', /^d.json:2:1: .*JSON Lines/],
  "a no-break space": ['{\n\u00a0"a": 1}', /^d.json:2:1: .*no-break space/],
  "curly quotes": ["{\n“a”: 1}", /^d.json:2:1: .*curly quote/],
  "single quotes": ["{'a': 1}", /double quotes/],
  "a Markdown fence": ["```json\n{}\n```", /Markdown/],
  "a number that overflows": ["[1e999]", /^d.json:1:2: .*too large/],
  "a bad option": ["1", /"header" of Mucgly.load takes/, { header: 0 }],
  "an unknown format": ["1", /Unknown data format "xls".*xlsx/, { format: "xls" }],
});

loads("d.jsonl", {
  "empty lines and big integers": ['{"a":1}\r\n\n \n9007199254740993', [{ a: 1 }, 2n ** 53n + 1n]],
  "one line is a list": ["[1]\n", [[1]]],
  "no line is a list": ["", []],
});

refuses("d.ndjson", {
  "NaN": ['1\n{"a": NaN}', /^d.ndjson:2:7: .*no such word/],
  "-Infinity": ["[-Infinity]", /no such word/],
  "a broken line": ['1\n{"a":\n2}', /^d.ndjson:2:6: .*each line/],
});

expands("data", {
  "structuredClone copies ordered keys, and what is shared": [
    "-<const d = Mucgly.load('d.json'), c = structuredClone([d, d, new Date(5)]); c[0][4].push(1)>-" +
    "-<.c[1]>- -<.d>- -<.c[2].getTime()>-",
    '{"b":1,"4":[1]} {"b":1,"4":[]} 5',
    { files: { "d.json": '{"b":1,"4":[]}' } },
  ],
});

Deno.test("data: a clone reaches ordered keys within maps and sets", () => {
  const { data } = load("d.json", '{"b":1,"4":2}');
  const [map, set] = cloneData([new Map([[1, data]]), new Set([data])]) as [
    Map<number, unknown>,
    Set<unknown>,
  ];
  assertSame(map.get(1), data);
  assert(map.get(1) !== data && set.has(map.get(1)));
});

Deno.test("data: JSON.parse gives what the careful parser gives", () => {
  const key = fc.constantFrom('"a"', '"b"', '"1"', '"0"', '"__proto__"', '":"', '"\\":"', '"\\\\"');
  const number = fc.constantFrom("1", "-0", "3.0", "1e3", "0.5", "9007199254740993", "1e400");
  const { value } = fc.letrec<{ value: string }>((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      key,
      number,
      fc.array(tie("value"), { maxLength: 3 }).map((items) => `[${items}]`),
      fc.array(fc.tuple(key, fc.constantFrom(":", "\n: "), tie("value")), { maxLength: 3 })
        .map((pairs) => `{${pairs.map((pair) => pair.join(""))}}`),
    ),
  }));
  const outcome = (path: string, text: string, floats: boolean) => {
    try {
      return load(path, text, {}, floats).data;
    } catch (error) {
      return (error as Error).message;
    }
  };
  fc.assert(
    fc.property(value, fc.boolean(), (text, floats) => {
      assertSame(outcome("d.json", text, floats), outcome("d.jsonc", text, floats));
    }),
    { seed: 15, numRuns: 2000 },
  );
});

Deno.test("data: a language may ask to keep whole floats", () => {
  for (
    const [format, text] of [["json", '{"a":[3.0,3,1e2]}'], ["yaml", "a: [3.0, 3, 1e2]"], [
      "toml",
      "a = [3.0, 3, 1e2]",
    ]]
  ) {
    const { data } = load(`d.${format}`, text, {}, true);
    assert.equal(dumpData(data, "yaml"), "a:\n  - 3.0\n  - 3\n  - 100.0");
    assertSame(load(`d.${format}`, dumpData(data, format), {}, true).data, data);
  }
});
