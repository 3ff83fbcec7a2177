/**
 * Random string operations on markup and data. Two things must hold under `--auto-escape`: the text
 * is the one that the same code gives without it, and exactly the characters of data are escaped.
 *
 * Data and markup hold the same characters, so a second run tells them apart. In it, each special
 * character of data is replaced by a twin, and each pattern matches both.
 */
import assert from "node:assert/strict";
import fc from "fast-check";
import { Expander } from "../mod.ts";
import { IN_BOTH_TASKS, runs } from "./support/runs.ts";

const TWINS = { "<": "‹", ">": "›", "&": "§", '"': "″", "'": "′" };
const ENTITIES = { "‹": "&lt;", "›": "&gt;", "§": "&amp;", "″": "&quot;", "′": "&#39;" };

const texts = fc.array(
  fc.constantFrom("<p>", "</p>", "<", "&", "amp;", "&lt;", '"', "'", " ", "\n", "a", "é", "ß"),
  { maxLength: 5 },
).map((parts) => parts.join(""));

/** Patterns that mean the same in both languages, and match a character where they match its twin. */
const PATTERNS = [
  "/[<‹]p[>›]/",
  "/([<‹])(p)?/",
  "/[<‹]p[>›](.*)[<‹]/",
  "/.*([<‹]p[>›])/",
  "/(?=[<‹])/",
  "/(?<=([&§]))./",
  "/\\s+|(a)/",
  "/(?:)/",
  "/p*/",
];

/** In an operation, X and Y stand for operands, P for a pattern and N for a small number. */
const LANGUAGES = {
  js: {
    numRuns: runs(1500),
    prelude: "class Box { #html = ''; add(x) { this.#html += x; return this } " +
      "toString() { return this.#html } }; const call = (f, ...values) => f(...values)",
    operations: [
      "X + Y",
      "`${X}|${Y}`",
      "`${[X, [Y, null]]}`",
      "[X, Y, 1].join(X)",
      "[X]?.map((x) => x)?.concat([Y]).join('').concat(X)",
      "({ list: [X, Y], f() { return this.list } }).f?.().join('-')",
      "X?.concat?.(Y, 1)",
      "call((o) => (o.s += Y, (o['s']) += X, o.s), { s: X })",
      "call((s) => s += Y, X)",
      "new Box().add(X).add(Y) + ''",
      "call((x) => '' + Object.assign(() => 1, { toString: () => x }), X)",
      "X.slice(N, -N)",
      "X.substring(N, N)",
      "X.substr(-N, N)",
      "X.charAt(N) + (X.at(-N) ?? '')",
      "X.trim()",
      "X.toUpperCase().toLowerCase()",
      "X.repeat(2)",
      "X.padStart(12, Y).padEnd(15)",
      "X.split(P).reverse().join(Y)",
      "X.split('p', N).join('|')",
      "X.split('').reverse().join('')",
      "X.replace(P, Y)",
      "X.replaceAll('\\n', Y)",
      "X.replace(P, '$1')",
      "X.replaceAll(Pg, Mucgly.raw('[$2$&$$-$01$10$0$<x>$`]') + Y)",
      "X.replace(/.*(?<x>[<‹])/, '$<x>$<y>')",
      "X.replace(Pg, (all, first) => `${first}(${all})` + Y)",
      "call((x) => typeof x + (x === x.slice(0)) + (x != x + '') + x, X)",
      "call((x) => { switch (x) { case x + '': return x; default: return 'no' } }, X)",
    ],
  },
  ruby: {
    numRuns: runs(600),
    prelude: "def own(text) = Mucgly.raw('') + text",
    operations: [
      "X + Y",
      '"#{X}|#{Y}"',
      "[X, [], [Y, nil], 1].join(X)",
      "own(X) << Y",
      "X[N..-N] || ''",
      "X.slice(N, N) || ''",
      "X[P] || ''",
      "X[/.*([<‹])/, 1] || ''",
      "X.strip.chomp.chop",
      "X.upcase.downcase.capitalize",
      "X.reverse * 2",
      "X.delete_prefix('a').delete_suffix(' ')",
      "own(X).center(12, Y + '-')",
      "X.split(P).reverse.join(Y)",
      "X.split(P, N).join('|')",
      "X.split('p', -1).join('|')",
      "X.split.reverse.join",
      "X.chars.reverse.join",
      "X.lines(chomp: true).reverse.join",
      "X.rpartition(P).reverse.join",
      "own(X).sub(P, Y)",
      'own(X).gsub("\\n", Y)',
      "X.gsub(P, '\\1')",
      "X.gsub(P, '(\\+)')",
      "own(X).then { |x| x.concat(x, Y, x) }",
      "own(X).gsub(P, '[\\2\\0\\\\\\\\\\&\\`\\q]' + Y)",
      "X.sub(/.*(?<x>[<‹])/, '\\k<x>\\1')",
      'own(X).gsub(P) { |all| "#{$1&.size}(#{all})" + Y }',
      "X.gsub(/[ap]/, 'a' => 'A').gsub(/[ap]/, &:upcase)",
    ],
  },
};

function expressions(operations: string[]): fc.Arbitrary<string> {
  const leaves = fc.constantFrom(
    "@a",
    "@b",
    "Mucgly.raw(@m)",
    "Mucgly.raw(@n)",
    "(@a + Mucgly.raw(@m) + @b)",
  );
  const upTo = (depth: number) => {
    if (depth === 0) return leaves;
    const operand = upTo(depth - 1);
    return fc.tuple(
      fc.constantFrom(...operations),
      operand,
      operand,
      fc.constantFrom(...PATTERNS),
      fc.array(fc.nat(6), { minLength: 2, maxLength: 2 }),
    )
      .map(([operation, X, Y, P, [first, second]]) => {
        let numbers = 0;
        return `(${
          operation.replace(/\b[XYN]\b|\bP/g, (name) =>
            ({ X, Y, P })[name] ?? (numbers++ ? second : first))
        })`;
      });
  };
  return fc.oneof(upTo(1), upTo(2), upTo(3));
}

for (const [language, { numRuns, prelude, operations }] of Object.entries(LANGUAGES)) {
  Deno.test(
    `auto-escape in ${language}: random operations escape the data, and only that`,
    IN_BOTH_TASKS,
    async () => {
      const options = { language, hooks: { beg: "⟦", end: "⟧", esc: "" }, onWarning() {} };
      const [escaping, plain] = [
        new Expander({ ...options, autoEscape: "html" }),
        new Expander(options),
      ];
      for (const expander of [escaping, plain]) await expander.expand(`⟦${prelude}⟧`);
      await fc.assert(
        fc.asyncProperty(
          expressions(operations),
          texts,
          texts,
          texts,
          texts,
          async (code, a, b, m, n) => {
            const run = (expander: Expander, data: (text: string) => string) => {
              const values = Object.entries({ a: data(a), b: data(b), m, n })
                .map(([name, text]) => `@${name} = ${JSON.stringify(text)}`);
              return expander.expand(
                `⟦${values.join("; ")}⟧⟦.${code}⟧⟦Mucgly.write("¦" + ${code})⟧`,
              )
                .then((output) => output.split("¦"));
            };
            const [html, text] = await run(escaping, String);
            assert.equal(text, (await run(plain, String))[0]);
            const [traced] = await run(
              plain,
              (data) => data.replace(/[<>&"']/g, (found) => TWINS[found]),
            );
            assert.equal(html, traced.replace(/[‹›§″′]/g, (twin) => ENTITIES[twin]));
          },
        ),
        { seed: 24, numRuns },
      );
    },
  );
}
