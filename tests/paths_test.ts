/**
 * A template has one meaning: its text, its warnings and its error are the same on every path. The
 * templates here reach `Mucgly` in the ways that no look at their source would show.
 */
import assert from "node:assert/strict";
import fc from "fast-check";
import { compile, expand, Expander, MemoryFileSystem, MucglyError } from "../mod.ts";
import { expanded, failure } from "./support/library.ts";
import { onPath, PATHS } from "./support/paths.ts";
import { IN_BOTH_TASKS, runs } from "./support/runs.ts";

const FILES = {
  declares: '-<const z = "inner" + n>-',
  shows: "(-<.z>--<:for x of [1, 2]>--<.x>--<:between>-,-<:end>-)",
  "late.js": "function late(name) { Mucgly['push' + 'input'](name) }",
  "module.js": "const M = globalThis.Mucgly; export const fromModule = (name) => M.pushinput(name)",
};

/** Functions of the host program. The template hands them `Mucgly`. */
const HOST = {
  hostInclude: (mucgly, name) => mucgly.pushinput(name),
  hostExpand: (mucgly) => void mucgly.expand('-<const z = "expanded">-'),
  hostHooks: (mucgly, beg, end) => mucgly.sethook(beg, end),
  hostCommand: (mucgly, name) => mucgly.command(name, (text) => `{${text}}`),
};

const PRELUDE = `-<
  let n = 0, x = "x", z = "outer", late = () => {}, fromModule = late;
  const M = Mucgly, alias = M.pushinput, fs = [], row = { k: 1 };
  const o = {
    get declares() { alias("declares"); return 1 },
    get shows() { alias("shows"); return 0 },
    get swaps() { swap(); return n % 2 },
  };
  const text = { toString() { alias("shows"); return "t" } };
  function swap() { if (armed) hostHooks(M, ...M.hookbeg.length > 1 ? ["«", "»"] : ["-" + "<", ">" + "-"]) }
  function* including() { try { for (const i of [1, 2]) alias("shows"), yield i } finally { alias("shows") } }
  function* swapping(count) { swap(); for (let i = 0; i < count; i++) yield i }
>-`;

const OPENING = `${PRELUDE}-<:define p()>-p-<:end>-`;

const macros = (bodies: string) => bodies.trim().split(/\s*\n\s*/).map((body) => `-<${body}>-`);

const LEAVES = [
  ..."ab\n",
  ...macros(`
    .z
    .z + x
    .n++
    .fs.map((get) => get())
    .text
    .o.declares
    .o.shows
    .await z
    .-<.o.shows>- + 1
    .row.misspelt * 2
    .row.misspelt + "_H"
    .${"[1].map((i) => `${i}${row.misspelt}`)"}
    .(hostExpand(M), z)
    |.z + "\\n" + z
    z += "!"
    let z = n
    fs.push(() => z)
    alias("declares")
    hostInclude(M, "declares")
    hostExpand(M)
    late("declares")
    fromModule("declares")
    :source late.js
    import { fromModule as f } from "./module.js"; fromModule = f
    :include declares
    :include shows
    :undivert d
    .await p()
  `),
];

/** These change how the text after them reads, but only in a render that is `armed`. */
const SWAPS = [
  "-<swap()>-«.z»«swap()»",
  "-<swap()>-«let z = 5»«.z»«swap()»",
  "-<.o.swaps>-«.z»«swap()»",
  "-<.-<swap()>-1>-«.z»«swap()»",
  '-<:-<.armed ? "hook « »" : "comment">->-«.z»«swap()»',
  '-<-<.armed ? ":hook « »" : "">->-«.z»«swap()»',
  "-<swap()>-«:if n % 2»«swap()»-<:if 0>-«:end»-<:end>-",
  "-<:if o.swaps>-1«:elif o.swaps»2-<:else>-3-<:end>-",
  "-<:for x of swapping(2)>-«.x»«:end»«swap()»«:raw»-<:end>-«:end»",
  "-<:for x of swapping(0)>-«:else»e«swap()»-<:end>-",
  "-<:for y of [1, 2, 3]>--<y == 2 && swap()>-«.y»-<:end>-«.z»«swap()»",
  "-<:for y of [1, 2]>--<swap()>-«:if y == 1»«:continue»«:end»«swap()»-<:end>-«swap()»",
  "-<:for y of [1, 2]>--<:if 1>--<swap()>-«swap()»-<:break>--<:end>-no-<:end>-",
  "-<:while o.swaps && 0>--<:end>-«.z»«swap()»",
  "-<armed && hostCommand(M, 'strict')>-\n-<:if !armed>--<:else>-\n-<:comment>-\n-<:end>-",
  "-<armed && hostCommand(M, 'break')>--<:for y of [1, 2]>-\n-<:break>-\n-<:end>-",
];

const OPENERS = macros(`
  :for x of [1, 2, 3]
  :for x of []
  |:for x of "ab"
  :for x of including()
  :for x of Array(17).keys()
  :for { k = o.declares } of [row, {}]
`);
const TESTS = ["n % 2", "n++ > 1", "o.declares", "o.shows", "z == 'outer'", "await 1"];

function templates(leaves: string[]) {
  return fc.letrec<{ nodes: string; node: string }>((tie) => {
    const body = tie("nodes");
    const joined = (...parts: (string | fc.Arbitrary<string>)[]) =>
      fc.tuple(...parts.map((part) => typeof part === "string" ? fc.constant(part) : part))
        .map((pieces) => `${pieces.join("")}-<:end>-`);
    const test = (name: string) => fc.constantFrom(...TESTS).map((test) => `-<:${name} ${test}>-`);
    const loop = fc.constantFrom(...OPENERS);
    const jump = joined(test("if"), fc.constantFrom("-<:continue>-", "-<:break>-"));
    return {
      nodes: fc.array(tie("node"), { minLength: 1, maxLength: 4 }).map((list) => list.join("")),
      node: fc.oneof(
        { maxDepth: 2, depthSize: "large" },
        { weight: 10, arbitrary: fc.constantFrom(...leaves) },
        joined(loop, body),
        joined(loop, jump, body, "-<:between>-", body, "-<:else>-", body),
        joined(test("if"), body),
        joined(test("if"), body, test("elif"), body, "-<:else>-", body),
        joined("-<:divert d>-", body),
        joined("-<:case o.shows>--<:when 0>-", body),
        joined("-<:define p()>-", body).map((text) => text.replaceAll("-<.await p()>-", "")),
      ),
    };
  }).nodes.map((nodes) => OPENING + nodes);
}

/** The text or the error of `run`, and its warnings. */
async function outcome(run: (options: object) => Promise<string>, strict: boolean) {
  const warnings = new Set<string>();
  const options = {
    strict,
    fileSystem: new MemoryFileSystem(FILES),
    variables: { ...HOST, armed: true },
    onWarning: ({ message }) => warnings.add(message),
  };
  try {
    return { text: await run(options), warnings };
  } catch (error) {
    if (!(error instanceof MucglyError)) throw error;
    return { error: error.message, warnings };
  }
}

/** The second render, which is the first to run as one function. */
async function secondRender(template: string, options: object, first?: object): Promise<string> {
  const page = await compile(template, options);
  await page.render(first).catch(() => {});
  return await page.render();
}

const numRuns = runs(150);

Deno.test(
  "paths: aliases, getters, late helpers and host functions mean the same on each",
  IN_BOTH_TASKS,
  async () => {
    let successes = 0;
    await fc.assert(
      fc.asyncProperty(templates(LEAVES), fc.boolean(), async (template, strict) => {
        const expansion = () => outcome((options) => expand(template, options), strict);
        const expected = await expansion();
        if ("text" in expected) successes++;
        for (const path in PATHS) assert.deepEqual(await onPath(path, expansion), expected, path);
        assert.deepEqual(
          await outcome((options) => secondRender(template, options), strict),
          expected,
        );
      }),
      { seed: 24, numRuns },
    );
    assert(successes > numRuns * 0.8, `only ${successes} templates ran to their end`);
  },
);

Deno.test(
  "paths: a render in which code changes the reading gives what expand does",
  IN_BOTH_TASKS,
  async () => {
    let successes = 0;
    await fc.assert(
      fc.asyncProperty(
        templates([...LEAVES, ...SWAPS, ...SWAPS]),
        fc.boolean(),
        async (template, strict) => {
          // The first render has warnings of its own.
          const result = async (run) => ({ ...await outcome(run, strict), warnings: undefined });
          const expected = await result((options) => expand(template, options));
          if ("text" in expected) successes++;
          assert.deepEqual(
            await result((options) => secondRender(template, options, { armed: false })),
            expected,
          );
        },
      ),
      { seed: 25, numRuns: numRuns * 4 },
    );
    assert(successes > numRuns * 2, `only ${successes} templates ran to their end`);
  },
);

Deno.test(
  "paths: an include in which code changes the reading is the same compiled",
  IN_BOTH_TASKS,
  async () => {
    const include = "-<:include body>-";
    const main =
      `${OPENING}-<armed = false>-${include}${include}-<armed = true>-${include}${include}`;
    let successes = 0;
    await fc.assert(
      fc.asyncProperty(templates([...LEAVES, ...SWAPS]), fc.boolean(), async (template, strict) => {
        const fileSystem = new MemoryFileSystem({ ...FILES, body: template.slice(OPENING.length) });
        const expansion = () =>
          outcome((options) => expand(main, { ...options, fileSystem }), strict);
        const expected = await onPath("streamed", expansion);
        if ("text" in expected) successes++;
        assert.deepEqual(await onPath("compiled", expansion), expected);
      }),
      { seed: 26, numRuns: numRuns * 2 },
    );
    assert(successes > numRuns, `only ${successes} templates ran to their end`);
  },
);

Deno.test("paths: a defined block is the same before and after it is compiled", async () => {
  const template = "-<:define f(n, { step = 1 } = {})>--<let own = n>--<await 0>-" +
    "-<:if n % 3>--<.await f(n - step)>--<:end>-(-<.own>-)-<:end>-" +
    "-<.(await Promise.all([...Array(90).keys()].map((n) => f(n)))).join()>-";
  const text = (n) => `${n % 3 ? text(n - 1) : ""}(${n})`;
  for (const strict of [false, true]) {
    assert.equal(await expand(template, { strict }), [...Array(90).keys()].map(text).join());
  }
});

const loop = (body: string) => `-<:for i of [1, 2, 3]>-${body}-<:end>-`;

const CASES: Record<string, [template: string, text: string]> = {
  "an alias's include declares in its turn": [
    `${loop('-<alias("declares")>--<.z>-')}-<.z>-`,
    "inner0inner0inner0outer",
  ],
  "a closure sees what a later include declares": [
    `${loop('-<fs.push(() => z); n++>--<hostInclude(M, "declares")>-')}-<.fs.map((f) => f())>-`,
    '["inner1","inner2","inner3"]',
  ],
  "a getter's include comes before the branch": [
    loop("-<:if o.shows>--<:else>-;-<:end>-"),
    "(outer1,2);".repeat(3),
  ],
  "the later of two equal parameters counts": [
    "-<:define f(_, _)>--<._>--<:end>--<.f(1, 2)>-",
    "2",
  ],
  "defined blocks with nested bodies may call each other to the limit": [
    [...Array(10).keys()].map((i) =>
      `-<:define f${i}(n)>-${"-<:if n>-".repeat(8)}.-<.f${(i + 1) % 10}(n - 1)>-${
        "-<:end>-".repeat(9)
      }`
    ).join("") + "-<.f0(195)>-",
    ".".repeat(195),
  ],
  "an iterator's include is not lost": [
    "-<:for i of including()>-.-<:end>-;",
    `..${"(outer1,2)".repeat(3)};`,
  ],
};

for (const [name, [template, text]] of Object.entries(CASES)) {
  Deno.test(`paths: ${name}`, async () => {
    for (const path in PATHS) {
      for (const run of [expand, secondRender]) {
        const result = await onPath(
          path,
          () => outcome((options) => run(PRELUDE + template, options), true),
        );
        assert.equal(result.text ?? result.error, text, `${path}, ${run.name}`);
      }
    }
  });
}

Deno.test("paths: in Ruby, a method's include declares in its branch", async () => {
  const template = '-<def helper = Mucgly.pushinput("d")>--<:for i in 1..3>-' +
    "-<:if true>--<helper>--<.z>--<:end>--<.defined?(z).inspect>--<:end>-";
  const setup = { language: "ruby", strict: true, files: { d: "-<z = i>-" } } as const;
  for (const path of ["streamed", "compiled"]) {
    assert.equal(await onPath(path, () => expanded(template, setup)), "1nil2nil3nil");
  }
});

Deno.test("paths: in Ruby, a block that a method keeps sees a later assignment", async () => {
  const template = "-<def keep(&block) = @kept = block>--<:for i in 1..3>-" +
    "-<keep { i }>--<i += 10>--<.@kept.call>-;-<:end>-";
  for (const path of ["streamed", "compiled", "whole"]) {
    assert.equal(await onPath(path, () => expanded(template, { language: "ruby" })), "11;12;13;");
  }
});

Deno.test("paths: in Ruby, a keyword does not hide what a call declares", async () => {
  const template = "-<:define f(n)>--<k = if true then n end>--<.f(n - 1) if n > 0>--<.k>--<:end>-";
  assert.equal(await expanded(`${template}-<.f(2)>-`, { language: "ruby" }), "012");
});

Deno.test("paths: a hook command that inner macros run or compute applies in every include", async () => {
  for (const change of ['-<:-<."hook">- [ ]>-', '-<-<.":hook [ ]">->-', "-<-<:hook [ ]>->-"]) {
    const files = { part: `${change}[.1]-<.2>-` };
    const text = await expanded("-<:for i of Array(200)>--<:include part>--<:end>-", { files });
    assert.equal(text, "1-<.2>-".repeat(200));
  }
});

Deno.test("paths: a loop that indents or counts lines in each turn waits for a slow reader", async () => {
  for (const macro of ["|.++n", "n++; Mucgly.olinenumber"]) {
    const expander = new Expander({ variables: { n: 0 } });
    const template = `\n-<:for i of Array(2000)>--<${macro}>-${"x".repeat(500)}\n-<:end>-`;
    const reader = new Blob([template]).stream().pipeThrough(expander.stream()).getReader();
    await reader.read();
    assert(Number(await expander.expand("-<.n>-")) < 1000, macro);
    while (!(await reader.read()).done);
    assert.equal(await expander.expand("-<.n>-"), "2000");
  }
});

Deno.test("paths: an iterator that fails as it is closed is called from the :break", async () => {
  const template = "-<function* g() { try { yield 1; yield 2 } finally { null.x } }>-" +
    "-<:for i of g()>--<:if i > 1>-\n-<:break>--<:end>--<:end>-";
  for (const path in PATHS) {
    const { chain } = await onPath(path, () => failure(expand(template)));
    assert.deepEqual(chain.map(({ line }) => line), [2], path);
  }
});

Deno.test("paths: prose about a command does not replace it", async () => {
  const template = '-<:define f()>--<:end>-the command "case"-<:case 1>--<:when 1>-!-<:end>-';
  assert.equal(await expand(template), 'the command "case"!');
});

Deno.test("paths: a host's helper may mend what would not read", async () => {
  const page = await compile('-<hostHooks(Mucgly, "[", "]")>-[.1]-<', { variables: HOST });
  assert.deepEqual([page.renderSync(), page.renderSync()], ["1-<", "1-<"]);
});

Deno.test("paths: a slip that fails does so in every render and every include", async () => {
  const slip = "-<:if i>-1>--<:end>-";
  const page = await compile(`-<:if !i>--<:exit>--<:end>-${slip}`, { strict: true });
  page.renderSync({ i: 0 });
  assert.throws(() => page.renderSync({ i: 1 }), /The macro ends/);
  const fileSystem = new MemoryFileSystem({ slip });
  const expander = new Expander({ fileSystem, strict: true, variables: { i: 1 } });
  for (const _ of [1, 2, 3]) {
    assert.match((await failure(expander.expand("-<:include slip>-"))).message, /The macro ends/);
  }
});

Deno.test("paths: an include is read anew for a render with other commands", async () => {
  const fileSystem = new MemoryFileSystem({ part: "-<:for i of [1]>--<:break>-!-<:end>-" });
  const page = await compile("-<Mucgly.command(own, () => own)>--<:include part>-", { fileSystem });
  const owns = ["a", "a", "a", "break", "a"];
  assert.deepEqual(owns.map((own) => page.renderSync({ own })), ["", "", "", "break!", ""]);
});

Deno.test("paths: puts has the first line's ending, however its caller is spelt", async () => {
  const expander = new Expander();
  await expander.expand('-<const line = () => (Mucgly.puts("a"), "")>-');
  const chunks = ["-<.line>-", "b\r\n"].map((text) => new TextEncoder().encode(text));
  const output = ReadableStream.from(chunks).pipeThrough(expander.stream());
  assert.equal(await new Response(output).text(), "a\r\nb\r\n");
});
