/** Modules behave as they do under `deno run`. */
import assert from "node:assert/strict";
import { Folder } from "./support/cli.ts";
import { expanded, expandsBothWays, failure } from "./support/library.ts";

/** Each `main.js` exports a `result`, which Deno and Mucgly must agree on. */
const PROGRAMS: Record<string, Record<string, string>> = {
  "a global that the module replaces": {
    "main.js": `const now = () => Date.now(), real = Date, seen = [now() > 0];
      globalThis.Date = class { static now() { return 1 } }; seen.push(now());
      const alias = self; Object.assign(alias, { Date: { now: () => 2 } }); seen.push(now());
      Object.defineProperty(alias, "Date", { get: () => ({ now: () => 3 }), set: (_) => {}, configurable: true });
      seen.push(now());
      URL = 4; globalThis.Math = { PI: 5 }; seen.push(URL, globalThis.URL, Math.PI);
      export const result = seen`,
  },
  "a global that another module replaces, sooner or later": {
    "main.js": `import { early } from "./early.js"; import "./polyfill.cjs";
      export const result = [early(), atob()]`,
    "early.js": "export const early = () => atob()",
    "polyfill.cjs": 'globalThis.atob = () => "replaced"',
  },
  "eval": {
    "main.js": `import { a } from "./a.js"; export * as all from "./a.js"; let top = 2;
      function f(p) { let q = 4; eval("q += a; top++; const own = 0"); return eval("[p, q, arguments.length]") }
      export const result = [f(3), top, typeof own, ((a) => eval("a"))(9), (0, eval)("typeof top")]`,
    "a.js": "export const a = 1",
  },
  "an import() that fails": {
    "main.js": `export const result = [];
      for (const name of ["./gone.js", "gone", "node:gone", "./deep.js", "./bad.js", "./lacks.js", "./throws.js"]) {
        await import(name).catch((error) => result.push([error.constructor.name, error.code]));
      }`,
    "deep.js": 'import "./gone.js"',
    "bad.js": "export const =",
    "lacks.js": 'import { nope } from "./throws.js"',
    "throws.js": "export const a = 1; throw new RangeError()",
  },
};

for (const [name, files] of Object.entries(PROGRAMS)) {
  Deno.test(`like Deno: ${name}`, async () => {
    const show = 'import { result } from "./main.js"; console.log(JSON.stringify(result))';
    using folder = new Folder({ ...files, "show.js": show });
    const { stdout, stderr } = await folder.exec([Deno.execPath(), "run", "-A", "show.js"]);
    assert.match(stdout, /^\[/, stderr);
    const before = [Date, URL, Math, atob];
    assert.equal(await expanded("-<:source main.js>--<.result>-\n", { files }), stdout);
    assert.deepEqual([Date, URL, Math, atob], before);
  });
}

expandsBothWays("eval in a macro", {
  "sees the names of blocks and functions": [
    '-<:for x of [1, 2]>--<.[10].map((y) => eval("x + y"))>--<:end>-',
    "[11][12]",
  ],
  "still declares a variable": ['-<eval("const k = 2")>--<.k>-', "2"],
});

Deno.test("none of a macro's imports runs unless all are found", async () => {
  for (const second of ['{ nope } from "./b.js"', '"./gone.js"']) {
    const ran: string[] = [];
    const files = { "a.js": 'ran.push("a")', "b.js": 'ran.push("b"); export const b = 1' };
    const template = `-<import "./a.js"\nimport ${second}>-`;
    assert.equal((await failure(template, { files, variables: { ran } })).line, 2);
    assert.deepEqual(ran, []);
  }
});

Deno.test("an import() that nothing catches keeps its place and its hint", async () => {
  const files = { "m.js": '\nimport { valeu } from "./a.js"', "a.js": "export const value = 1" };
  const { file, line, hint } = await failure('-<await import("./m.js")>-', { files });
  assert.deepEqual([file, line, hint], ["m.js", 2, "did you mean value?"]);
});

Deno.test("an error names the function that ran, and not an equal one", async () => {
  const macro = "-<fs.push(function () { return null.x })>-";
  for (const text of [macro, `-<:case 1>--<:when 1>-${macro}-<:end>-`]) {
    const files = { a: text, b: `\n${text}`, c: `\n\n${text}`, d: `\n\n\n${text}` };
    const includes = Object.keys(files).map((name) => `-<:include ${name}>-`).join("");
    for (const [index, name] of Object.keys(files).entries()) {
      const { file, line } = await failure(`-<const fs = []>-${includes}-<fs[${index}]()>-`, {
        files,
      });
      assert.deepEqual([file, line], [name, index + 1]);
    }
  }
});
