/** Holds the compiled path equal to release 1.0, which stepped through every token. */
import assert from "node:assert/strict";
import { pathToFileURL } from "node:url";
import fc from "fast-check";
import * as today from "../mod.ts";
import { needsRelease, releaseFolder } from "./support/release.ts";
import { IN_BOTH_TASKS, runs } from "./support/runs.ts";

const PRELUDE =
  "-<let n = 0, x = 'x', y = 'y', d = 'd'; const fs = [], o = { k: 1, m() { return this.k++ } };" +
  "function bump() { Mucgly.write(n++) } function swap() { Mucgly.sethook('-<', '>-') }" +
  "function* two() { try { yield 1; yield 2 } finally { Mucgly.write('!') } }" +
  "async function* slow() { yield 3; yield Promise.resolve(4) } const f = () => 'f', g = f>-" +
  "-<let p = f>-";

const macros = (bodies: string) => bodies.trim().split(/\s*\n\s*/).map((body) => `-<${body}>-`);

const LEAVES = [
  ..."ab \t\n\n",
  "\r\n",
  "-<+.y>-\n",
  "\\\\",
  "\\-<",
  ...macros(String.raw`
    .x
    .n++
    .[x, y, d, @x]
    .typeof z + typeof q
    .${"`${x}:${n}`"}
    .{ x, n }
    .o.m
    .(x as string) + 1
    .if (n % 2) x; else y
    .[1, 2].map((x) => x * n)
    .fs.map((get) => get())
    .await x
    .Promise.resolve(y)
    .Mucgly.ilinenumber + ":" + Mucgly.olinenumber
    .Mucgly.capture(() => Mucgly.write(x))
    .Mucgly.expand("\-<.x\>-")
    .-<.n>- + 1
    ."-<.x>-"
    |.x + "\n" + y
    |Mucgly.puts(x); Mucgly.puts(y)
    bump
    bump()
    swap()
    x += "+"
    @x = n
    let y = n
    var x
    const { k: q = 1 } = o
    function z() { return x }
    fs.push(() => x)
    for (const x of [7]) Mucgly.write(x)
    await 0; Mucgly.write(x)
    Mucgly.pushinput("part")
    Mucgly.sethook("[[", "]]")>-[[.x]][[:hook -< \>-]]-</
    :hook [[ ]]>-[[.y]][[:hook -< \>-]]-</
    :include part
    |:include lines
    :include -<."pa">-rt
    :undivert a
    |:undivert a
    :shout -<.x>-
    :raw>--<.x \\-<:end
    #.x
    / note
    .p(n, 2)
    .await p(x)
  `),
];

const FAULTS = macros(String.raw`
  .nope
  .n > 2 ? nope : 1
  .n > 2 ? o.gone.k : 1
  if (n > 2) { o.gone.k }
  .n > 1 ? undefined : 1
  .1 +
  :nope
  :if>--<:end
  :exit
  Mucgly.closeinput()
  Mucgly.error("stop")
  if (n > 3) throw new Error("no")
`);

const LOOPS = macros(`
  :for x of [1, 2, 3]
  :for y of [x, n]
  :for x of []
  |:for y of "ab"
  :for [x, y] of [[1, 2], [3, 4]]
  :for { k: x = 5 } of [o, {}]
  :for x of two()
  :for y of slow()
  :for x of await [1, Promise.resolve(2)]
  :for x of [-<.n>-, 9]
  :for -<."y">- of [5, 6]
`);
const TESTS = ["n % 2", "x == 2", "n++ > 1", "0", "await n", "-<.n>- > 2"];

// Calls never declare `d` here: 1.0 let an inner call overwrite what an outer one had declared.
const DEFINITIONS = macros(`
  :define p(x)
  :define p(y = x, ...rest)
  :define -<."p">-(x, y)
`);

const ending = fc.constantFrom("", "", "\n", " \r\n");
const { nodes } = fc.letrec<{ nodes: string; node: string }>((tie) => {
  const block = (...parts: fc.Arbitrary<string>[]) =>
    fc.tuple(...parts.flatMap((part) => [part, ending, tie("nodes")]), ending)
      .map((pieces) => `${pieces.slice(0, -1).join("")}-<:end>-${pieces.at(-1)}`);
  const test = (name: string) => fc.constantFrom(...TESTS).map((test) => `-<:${name} ${test}>-`);
  const leaf = fc.oneof(
    { weight: 40, arbitrary: fc.constantFrom(...LEAVES) },
    { weight: 1, arbitrary: fc.constantFrom(...FAULTS) },
  );
  return {
    nodes: fc.array(tie("node"), { maxLength: 4, minLength: 1 }).map((list) => list.join("")),
    node: fc.oneof(
      { maxDepth: 3, depthSize: "large" },
      { weight: 8, arbitrary: leaf },
      { weight: 4, arbitrary: block(fc.constantFrom(...LOOPS)) },
      { weight: 1, arbitrary: block(test("if")) },
      { weight: 1, arbitrary: block(test("if"), test("elif"), fc.constant("-<:else>-")) },
      { weight: 1, arbitrary: block(fc.constant("-<:divert a>-")) },
      {
        weight: 2,
        arbitrary: block(fc.constantFrom(...DEFINITIONS))
          .map((text) => `${text.replace(/-<\.(?:await )?p\(.*?>-/g, "")}-<.p(1)>-`),
      },
    ),
  };
});

const FILES = {
  part: "(-<.x>--<:for y of [x, 0]>--<.y>--<:end>-)",
  lines: "l1\n  -<|.'l2\\nl3'>-\n",
};

/** All that was written, even before an error, and the error with its place and its chain. */
async function outcome(library: typeof today, template: string, options: object, compiled = false) {
  const fileSystem = new library.MemoryFileSystem(FILES);
  const settings = {
    fileSystem,
    commands: { shout: (text: string) => `${text}!` },
    onWarning() {},
    ...options,
  };
  try {
    if (!compiled) return await library.expand(template, settings);
    const page = await library.compile(template, settings);
    await page.render();
    return await page.render();
  } catch (error) {
    if (!(error instanceof library.MucglyError)) throw error;
    return { message: error.message, chain: error.chain };
  }
}

const numRuns = runs(500);

Deno.test("random templates with blocks expand as in 1.0", needsRelease(), async () => {
  const release = await import(pathToFileURL(`${releaseFolder()}/mod.ts`).href);
  let successes = 0;
  await fc.assert(
    fc.asyncProperty(nodes, fc.boolean(), async (text, multipass) => {
      // The first of these turns runs as it is read, the second is replayed, and the last compiled.
      const body =
        `-<:for turn of Array(300).keys()>--<:if turn < 2 || turn == 299>-${text}-<:end>--<:end>-`;
      const expected = await outcome(release, PRELUDE + body, { multipass });
      if (typeof expected === "string") successes++;
      assert.deepEqual(await outcome(today, PRELUDE + body, { multipass }), expected);
    }),
    { seed: 13, numRuns },
  );
  assert(successes > numRuns / 2, `only ${successes} templates ran to their end`);
});

Deno.test(
  "a compiled template renders as it expands, under strict too",
  IN_BOTH_TASKS,
  async () => {
    // Without any change of hooks by code, the whole template becomes one function.
    const fixed = nodes.map((body) => (PRELUDE + body).replace(/Mucgly.sethook\(.*?\)/g, "bump()"))
      .filter((template) => !template.includes("[[."));
    await fc.assert(
      fc.asyncProperty(fixed, fc.boolean(), async (template, strict) => {
        assert.deepEqual(
          await outcome(today, template, { strict }, true),
          await outcome(today, template, { strict }),
        );
      }),
      { seed: 14, numRuns },
    );
  },
);
