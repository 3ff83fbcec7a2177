import assert from "node:assert/strict";
import fc from "fast-check";
import { parse } from "yaml";
import { dumpData } from "../../src/data/load.ts";
import { orderedObject } from "../../src/data/values.ts";
import { assertSame, load, reloaded } from "./support.ts";

const RUNS = { seed: 15, numRuns: 500 };

const WORDS =
  "no null ~ 007 1.10 1e3 12345e678 0x1f 2024-01-02 1:30 << = --- ... __proto__ 404 1 " +
  "!Ref !!str !!set ! sep=; .inf é 😀";
const SIGNS = [..." \n\r\t\"',;|:#-[]{}&*\\a0\u00a0\u0085\u2028\ufeff\0\x7f"];
const text = fc.oneof(
  fc.constantFrom(...WORDS.split(" ")),
  fc.string({ unit: fc.constantFrom(...SIGNS), maxLength: 5 }),
  fc.string({ unit: "grapheme", maxLength: 3 }),
);
const finite = fc.double({ noNaN: true, noDefaultInfinity: true });
const scalars = [text, fc.integer(), fc.boolean(), fc.bigInt(2n ** 53n, 2n ** 63n - 1n)];

const objectOf = (value: fc.Arbitrary<unknown>) =>
  fc.array(fc.tuple(text, value), { maxLength: 3 }).map(orderedObject);
const treeOf = (...leaves: fc.Arbitrary<unknown>[]) =>
  fc.letrec((tie) => ({
    tree: fc.oneof(
      { maxDepth: 4 },
      fc.oneof(...scalars, ...leaves),
      fc.array(tie("tree"), { maxLength: 3 }),
      objectOf(tie("tree")),
    ),
  })).tree;

function holds<T>(name: string, values: fc.Arbitrary<T>, check: (value: T) => void): void {
  Deno.test(`dump: ${name}`, () => fc.assert(fc.property(values, check), RUNS));
}

holds("JSON loads back", treeOf(finite, fc.constant(null)), (value) => {
  assertSame(reloaded(value, "json"), value);
});

holds(
  "YAML loads back, with empty lines after it too",
  treeOf(fc.double(), fc.constant(null)),
  (value) => {
    assertSame(reloaded(value, "yaml"), value);
    assertSame(load("d.yaml", `${dumpData(value, "yaml")}\n\n`).data, value);
  },
);

// TOML puts an object's tables after its other keys, and has no negative zero for an integer.
holds("TOML loads back", objectOf(treeOf(fc.double().map((n) => n + 0))), (value) => {
  assert.deepEqual(reloaded(value, "toml"), value);
});

const names = fc.uniqueArray(text.filter((name) => name !== "" && name === name.trim()), {
  minLength: 1,
  maxLength: 3,
});
const rows = fc.array(fc.tuple(text, text, text), { maxLength: 4 });

holds("CSV loads back", fc.tuple(names, rows), ([columns, cells]) => {
  const value = cells.map((row) => orderedObject(columns.map((name, at) => [name, row[at]])));
  assertSame(load("d.csv", dumpData(value, "csv")).data, value);
});

holds(
  "CSV of arrays loads back",
  fc.tuple(fc.integer({ min: 1, max: 3 }), rows),
  ([width, cells]) => {
    const value = cells.map((row) => row.slice(0, width));
    assertSame(reloaded(value, "csv", { header: false }), value);
  },
);

Deno.test("dump: each format's text", () => {
  const value = { a: [1, "x"], b: { c: 2n ** 60n }, gone: undefined };
  assert.equal(
    dumpData(value, "json"),
    '{\n  "a": [\n    1,\n    "x"\n  ],\n  "b": {\n    "c": 1152921504606846976\n  }\n}',
  );
  assert.equal(dumpData(value, "yaml"), "a:\n  - 1\n  - x\nb:\n  c: 1152921504606846976");
  assert.equal(dumpData(value, "toml"), 'a = [ 1, "x" ]\n\n[b]\nc = 1152921504606846976');
  assert.equal(
    dumpData([{ a: 1, b: "x,y" }, { c: new Date(0), a: null }], "csv"),
    'a,b,c\n1,"x,y",\n,,1970-01-01T00:00:00.000Z',
  );
});

Deno.test("dump: YAML gets its tags back", () => {
  const typed =
    "a: !Ref b\nc: !If\n  - !GetAZs ''\n  - 1\nd: !Sub |\n  x\n  y\ne: !!binary YQ==\n" +
    "f: !!set\n  g: null";
  assert.equal(dumpData(load("d.yaml", typed).data, "yaml"), typed);
});

Deno.test("dump: a reader of YAML 1.1 gets the same", () => {
  const value = ["no", "on", "y", "1_000", "1:30", "010", "2024-01-02", 1e21, 1e-7];
  assert.deepEqual(parse(dumpData(value, "yaml"), { version: "1.1" }), value);
});

Deno.test("dump: what a format cannot hold is an error", () => {
  const cycle: unknown[] = [];
  cycle.push(cycle);
  for (
    const [value, format, message] of [
      [{ a: [NaN] }, "json", /as JSON: a.0 is NaN/],
      [{ a: { b: null } }, "toml", /as TOML: a.b is null/],
      [[1], "toml", /must be an object/],
      [undefined, "yaml", /it is undefined/],
      [{ a: new Map() }, "yaml", /a is a Map/],
      [[() => 1], "json", /0 is a Function/],
      [cycle, "yaml", /contains itself/],
      [[{ a: [1] }], "csv", /a cell holds a list/],
      [[{ " a": 1 }], "csv", /no column can be named " a"/],
      [{}, "csv", /must be a list/],
      [1, "xml", /needs a format.*not "xml"/],
    ] as const
  ) {
    assert.throws(() => dumpData(value, format), message);
  }
});

Deno.test("data: dump writes a String object, such as a result of Mucgly.raw, as text", () => {
  assert.equal(dumpData({ a: new String("<b>") }, "yaml"), "a: <b>");
});

Deno.test("dump: indent sets the width of a level", () => {
  const value = { a: { b: [1] } };
  assert.equal(dumpData(value, "json", { indent: 0 }), '{"a":{"b":[1]}}');
  assert.equal(dumpData([1], "json", { indent: 4n }), "[\n    1\n]");
  assert.equal(dumpData(value, "yaml", { indent: 4 }), "a:\n    b:\n        - 1");
  assert.equal(dumpData({ a: 1 }, "toml", { indent: 4 }), "a = 1");
  assert.throws(() => dumpData(value, "yaml", { indent: 0 }), /"indent".* from 2 to 9 for YAML/);
  assert.throws(() => dumpData(value, "json", { indent: "4" }), /"indent".* from 0 to 10 for JSON/);
});

holds(
  "YAML loads back at every indent",
  fc.tuple(treeOf(fc.constant(null)), fc.integer({ min: 2, max: 9 })),
  ([value, indent]) => assertSame(load("d.yaml", dumpData(value, "yaml", { indent })).data, value),
);
