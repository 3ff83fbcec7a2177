import { deepEqual, equal } from "node:assert/strict";
import { loadPrism } from "npm:@ruby/prism@1.9.0";
import { prismShapes } from "../../scripts/prism_shapes.ts";
import { pick, seededRandom } from "../../scripts/seeded_random.ts";
import { parseRuby } from "../../src/rdoc/sources/ruby/prism.ts";

// deno-fmt-ignore
const STATEMENTS = [
  "class A::B < C(1); X = 1.5; end", "module M; def self.é(a, b = 2r, *c, d:, e: 3i, **f, &g) = yield(a); end",
  'x = "a#{1}\\n😀" + \'b\' + :"c#{2}".to_s', "y = 123456789012345678901234567890", "alias $a $b", "alias a b", "# é",
  "case x when 1, 2 then 3 else 4 end", "case x; in [a, *] | {b: ^x} if a then 1; end", "a&.b[c] ||= /d(?<e>.)/i",
  "<<~T\n  one \#{x}\n  two\nT", "=begin\nno\n=end", "-> (a; b) { a.b { _1 } }", "a, (b, *c) = %w[d e], `f`", "def x=(v) end",
  "begin; a; rescue B => c; retry; else d; ensure e; end", "for a in 1..2 do next end while $1", "x.y = -1", "def (", "undef a",
  "class << self; @@a += @b; end", "BEGIN { __FILE__ }", "defined?(A) && !super", "# frozen_string_literal: true",
];

Deno.test("the table of Prism's nodes is that of the package", () => {
  const table = new URL("../../src/rdoc/sources/ruby/shapes.txt", import.meta.url);
  equal(Deno.readTextFileSync(table), prismShapes());
});

Deno.test("Prism's result reads the same as through the package's own reader", async () => {
  const parse = await loadPrism();
  const random = seededRandom(1);
  for (let round = 0; round < 200; round++) {
    const text = Array.from({ length: 4 }, () => pick(random, STATEMENTS)).join("\n");
    const bytes = new TextEncoder().encode(text);
    const source = ({ startOffset, length }) =>
      new TextDecoder().decode(bytes.subarray(startOffset, startOffset + length));
    const theirs = (node) => [
      node.constructor.name.replace(/Node$/, ""),
      source(node.location),
      node.name ?? node.unescaped?.value,
      Object.values(node).flat().filter((field) => field?.accept).map(theirs),
    ];
    const ours = (
      node,
    ) => [
      node.type,
      text.slice(node.start, node.end),
      node.name ?? node.unescaped,
      node.children.map(ours),
    ];
    const [expected, actual] = [parse(text, { partial_script: true }), parseRuby(text)];
    deepEqual(ours(actual.root), theirs(expected.value), text);
    deepEqual(
      actual.errors.map(({ message }) => message),
      expected.errors.map(({ message }) => message),
    );
    deepEqual(
      actual.comments.map(({ start, end }) => text.slice(start, end)),
      expected.comments.map(({ location }) => source(location)),
    );
  }
});

Deno.test("passing over the bodies of methods changes nothing else", () => {
  const random = seededRandom(2);
  const outline = (
    { type, start, end, body, children },
  ) => [
    type,
    start,
    end,
    children.filter((child) => type !== "Def" || child !== body).map(outline),
  ];
  for (let round = 0; round < 200; round++) {
    const text = Array.from({ length: 6 }, () => pick(random, STATEMENTS)).join("\n");
    deepEqual(outline(parseRuby(text, /never/).root), outline(parseRuby(text).root), text);
  }
});
