/** What modules are to a template: the environment, errors, builds and the sandbox. */
import assert from "node:assert/strict";
import { compile, MemoryFileSystem } from "../mod.ts";
import { Folder, mucgly } from "./support/cli.ts";
import { expands, fails } from "./support/library.ts";

const json = JSON.stringify;

expands("modules", {
  "globals are real, and other free names are the environment's": [
    "-<const URL = 1, process = 2, name = 3, location = 4>--<:source m.js>--<.all()>-",
    '["function","object","function",1,3,4,4,"undefined"]',
    {
      files: {
        "m.js": `export const all = () => [typeof URL, typeof process, typeof globalThis.URL,
          @URL, name, location, globalThis.location, typeof close]`,
      },
    },
  ],
  "a module sets variables, and sees their later values": [
    "-<let n = 1>--<:source m.js>--<n = 5; bump()>--<.[n, m, own]>-",
    "[6,7,0]",
    { files: { "m.js": "export let own = 0; export function bump() { n++; @m = n + 1 }" } },
  ],
  "@name reaches past a module's own and imported names": [
    "-<@a = 1; @b = 2>--<:source m.js>--<.v>-",
    '{"a":1,"b":2,"c":7}',
    {
      files: {
        "m.js":
          "import b from './b.js'; const a = 3; export const v = json({ @a, @b, c: a + b });" +
          "function json(o) { return JSON.stringify(o) }",
        "b.js": "export default 4",
      },
    },
  ],
  "@name in compiled TypeScript": [
    "-<@n = 1>--<:source m.ts>--<.new A().f() + E.s + g()>-",
    "4@n1",
    {
      files: {
        "m.ts": `export * from "./e.ts"; const twice = (f: any) => () => 2 * f();
        @n++
        export class A { @twice f() { return [@n, { @n }][0] } }`,
        "e.ts": "export enum E { s = '@n' } const m = @n; export const g = () => m",
      },
    },
  ],
  "a sourced script may hold an enum": ["-<:source s.ts>--<.E.b + new P(2).x>-", "3", {
    files: { "s.ts": "enum E { a, b }\nclass P { constructor(public x: number) {} }" },
  }],
  "a sourced script may hold a namespace": ["-<:source s.ts>--<.N.x>-", "3", {
    files: { "s.ts": "namespace N { export const x = 3 }" },
  }],
  "CommonJS can be sourced, and sees the environment": ["-<@n = 2>--<:source a.cjs>--<f()>-", "4", {
    files: { "a.cjs": "exports.f = () => Mucgly.write(n + @n)" },
  }],
  "a script that only speaks of CommonJS stays a script": [
    "-<:source s.js>--<.line>-",
    "module.exports = 1",
    {
      files: {
        "package.json": json({ type: "commonjs" }),
        "s.js": "const line = 'module.exports = 1'",
      },
    },
  ],
  "a package does not see the environment": [
    "-<const define = 1, title = 2>--<import p from 'p'>--<.p>-",
    "undefined undefined",
    {
      files: {
        "node_modules/p/index.js": "export default `${typeof define} ${typeof title}`",
      },
    },
  ],
  "helpers for templates may be installed as a package": [
    "-<@n = 1>--<import f from 'p'>--<f()>--<:source node_modules/p/plain.js>--<.v>-",
    "12",
    {
      files: {
        "node_modules/p/index.js": "export default () => Mucgly.write(n)",
        "node_modules/p/plain.js": "export const v = n + 1",
      },
    },
  ],
  "all that needs no wait is sourced within a macro": ["-<.Mucgly.source('m.ts'); v>-", "6", {
    files: {
      "deno.json": json({ imports: { "@/": "./lib/" } }),
      "m.ts": `import a from "@/a.cjs"; import p from "@s/p"; const d = () => () => 3;
        export const v = a + p + new (class { @d f() {} })().f()`,
      "lib/a.cjs": "module.exports = 1",
      "node_modules/@s/p/index.js": "module.exports = 2",
    },
  }],
  "a module that waits may import one that imports it": ["-<:source a.js>--<.v>-", "1", {
    files: {
      "a.js": "export function f() { return 1 } export const { v } = await import('./b.js')",
      "b.js": "import { f } from './a.js'; export const v = f()",
    },
  }],
  "a module runs at once, up to its first wait": [
    "-<Mucgly.source('m.js'); Mucgly.write(2)>-",
    "123",
    {
      files: { "m.js": "Mucgly.write(1); await 0; Mucgly.write(3); export {}" },
    },
  ],
  "types may be imported and passed on like values": [
    "-<import { Shape, x } from './m.ts'; import { y } from './a.ts'; let n: number>--<.x + y>-",
    "3",
    {
      files: {
        "m.ts": "export { Shape, x } from './a.ts'",
        "a.ts": "export interface Shape {} export const x = 1, y = 2",
      },
    },
  ],
  "type arguments in a .js file": ["-<:source m.js>--<.n>-", "1", {
    files: { "m.js": "export const n = new Set<number>([1, 1]).size" },
  }],
  "a function keeps its source": ["-<:source m.js>--<.`${f}`>-", "() => g(@a, b)", {
    files: {
      "m.js": "import { g } from './m.js'; export const f = () => g(@a, b); export { f as g }",
    },
  }],
  "a module that failed is tried again": [
    "-<await import('./m.js').catch(() => {}); @ok = 1>--<.(await import('./m.js')).v>-",
    "1",
    { files: { "m.js": "export { v } from './n.js'", "n.js": "export const v = ok" } },
  ],
  "joined text keeps its markup": [
    "-<:source m.js>--<.bold('<')>- -<.list(['&'])>-",
    "<b>&lt;</b> <hr>&amp;",
    {
      autoEscape: "html",
      files: {
        "m.js": `import { raw } from "./raw.js"
          export const bold = (text) => { let s = raw("<b>"); s += text; return \`\${s}\` + raw("</b>") }
          export default 1 + 2
          export const list = (items) => [raw("<hr>"), ...items].join("")`,
        "raw.js": "export const raw = (text) => Mucgly.raw(text)",
      },
    },
  ],
});

fails("modules", {
  "a misspelt name in a macro with types": [
    "-<import { limt } from './a.ts'; let n: number>-",
    /^<TEXT>:1:24: .*no export named limt \| did you mean limit/,
    { files: { "a.ts": "export const limit = 1" } },
  ],
  "a misspelt name that TypeScript passes on": ["-<:source m.ts>-", /^m.ts:1:22: .*named limt/, {
    files: { "m.ts": "export { limt } from './a.ts'", "a.ts": "export const limit: number = 1" },
  }],
  "a type that is used as a value": ["-<:source m.ts>-", /^m.ts:1:19: .*no export named T/, {
    files: { "m.ts": "import { T } from './a.ts'; T.x", "a.ts": "export type T = 1" },
  }],
  "a name that was never exported": ["-<:source m.js>-", /^m.js:1:10: .*'x' is not defined/, {
    files: { "m.js": "export { x }" },
  }],
  "a missing file": ["-<:source m.js>-", /^m.js:2:8: Cannot read "gone.js"/, {
    files: { "m.js": "\nimport './gone.js'" },
  }],
  "the place after an enum": ["-<:source m.ts>--<f()>-", /^m.ts:3:15: no/, {
    files: { "m.ts": "enum E { a }\r\nexport function f() {\r\n  'é😀'; throw new Error('no') }" },
  }],
  "the place after a decorator": ["-<:source m.ts>--<new A().f()>-", /^m.ts:3:21: gone is not/, {
    files: { "m.ts": "const d = () => {};\nexport class A {\n  @d f() { return 1+gone } }" },
  }],
  "a syntax error after an enum": ["-<:source m.ts>-", /^m.ts:2:9: Syntax error/, {
    files: { "m.ts": "export enum E { a }\nlet b = = 2" },
  }],
  "a syntax error after a decorator": ["-<:source m.ts>-", /^m.ts:2:9: Syntax error/, {
    files: { "m.ts": "export class A { @d f() {} }\nlet b = = 2" },
  }],
  "the place in CommonJS": ["-<import './a.cjs'>-", /^a.cjs:2:1: Cannot read "gone"/, {
    files: { "a.cjs": "\nrequire('./gone')" },
  }],
  "an error in a package is its caller's": ["-<:source m.js>-", /^m.js:2:\d: no/, {
    files: {
      "m.js": "import p from 'p'\np()",
      "node_modules/p/index.js": "module.exports = () => { throw new Error('no') }",
    },
  }],
  "the place of a failed read in an imported module": [
    "-<import './m.js'>-",
    /^n.js:2:8: Cannot read/,
    {
      files: { "m.js": "import './n.js'", "n.js": "\nMucgly.readfile('gone')" },
    },
  ],
  "a broken deno.json": ["-<import 'v'>-", /Cannot read "deno.json"/, {
    files: { "deno.json": "{ imports" },
  }],
  "require of a module that waits": ["-<import './a.cjs'>-", /^a.cjs:1:1: .*use import/, {
    files: { "a.cjs": "require('./b.mjs')", "b.mjs": "await 0" },
  }],
});

Deno.test("modules: each render has its own, and sees an edit", async () => {
  const fileSystem = new MemoryFileSystem({
    "m.js": "import c from './c.cjs'; let n = 0; export const next = () => [++n, ++c.n, title]",
    "c.cjs": "exports.n = 0",
  });
  const page = await compile("-<:source m.js>--<.next()>-", { fileSystem });
  assert.equal(page.renderSync({ title: 1 }), "[1,1,1]");
  assert.equal(page.renderSync({ title: 2 }), "[1,1,2]");
  fileSystem.write("c.cjs", "exports.n = 5");
  assert.equal(page.renderSync({ title: 3 }), "[1,6,3]");
});

const PROJECT = {
  "deno.json": json({ imports: { "@/": "./lib/" } }),
  "src/t": "-<import a from '@/a.cjs'>--<.a>-",
  "lib/a.cjs": "module.exports = require('./b') + require('./d.json')",
  "lib/b.js": "module.exports = 1",
  "lib/d.json": "2",
};

Deno.test("modules: the depfile lists the import map and all that is required", async () => {
  using folder = new Folder(PROJECT);
  await folder.mucgly(["src/t", "-o", "o", "--depfile", "o.d"]);
  assert.equal(folder.read("o"), "3");
  assert.deepEqual(
    folder.read("o.d").split("\n\n")[0].split(" \\\n  "),
    ["o:", "src/t", "deno.json", "lib/a.cjs", "lib/b.js", "lib/d.json"],
  );
});

Deno.test("modules: the sandbox maps and requires what it may read", async () => {
  const files = {
    ...PROJECT,
    "src/decorated": "-<import { v } from './d.ts'>--<.v>-",
    "src/d.ts":
      "const d = () => () => 3; enum E { a } export const v = new (class { @d f() {} })().f()",
    "src/package": "-<import p from 'p'>-",
    "node_modules/p/index.js": "",
  };
  const run = (read: string, name = "t") =>
    mucgly([`--allow-read=${read}`, `src/${name}`], { files });
  assert.equal((await run(".")).stdout, "3");
  assert.equal((await run(".", "decorated")).stdout, "3");
  assert.match((await run("deno.json")).stderr, /Cannot read ".*lib\/a.cjs".*--allow-read/);
  assert.match(
    (await run("deno.json,lib/a.cjs")).stderr,
    /lib\/a.cjs:1:18: .*Cannot read ".*lib\/b"/,
  );
  assert.match((await run("lib")).stderr, /Cannot import "@\/a.cjs".*deno.json.*--allow-read/s);
  assert.match((await run(".", "package")).stderr, /the sandbox loads only local modules/);
});

Deno.test("modules: Deno's own permission to read the project is enough", async () => {
  const files = {
    ...PROJECT,
    "src/t": "-<import a from '@/a.cjs'; import { v } from './d.ts'>--<.a + v>-",
    "src/d.ts": "const d = () => () => 3; export const v = new (class { @d f() {} })().f()",
  };
  const { stdout, stderr } = await mucgly(["src/t"], { files, permissions: ["--allow-read=."] });
  assert.deepEqual([stdout, stderr], ["6", ""]);
});

Deno.test("modules: an include that a module has rewritten is read anew", async () => {
  const files = {
    "t": "-<:source m.js>--<:for n of [1, 2, 3, 4]>--<set(n)>--<:include part>--<:end>-",
    "m.js": "export const set = (n) => Deno.writeTextFileSync('part', `${n}`)",
  };
  assert.equal((await mucgly(["t"], { files })).stdout, "1234");
});

Deno.test("modules: jsr: and its aliases, at the version of deno.lock", async () => {
  const source = (version: string) => `export const v: string = "${version}";`;
  await using server = Deno.serve(
    { hostname: "127.0.0.1", port: 0, onListen() {} },
    async (request) => {
      const [, version, file] = /^\/@s\/p\/([\d.]*)(.*)/.exec(new URL(request.url).pathname)!;
      if (!version) return Response.json({ versions: { "1.0.0": {}, "1.1.0": {} } });
      if (file === "/mod.ts") return new Response(source(version));
      const bytes = new TextEncoder().encode(source(version));
      const checksum = `sha256-${
        new Uint8Array(await crypto.subtle.digest("SHA-256", bytes)).toHex()
      }`;
      const manifest = { "/mod.ts": { size: bytes.length, checksum } };
      return Response.json({ exports: { ".": "./mod.ts", "./v": "./mod.ts" }, manifest });
    },
  );
  const { stdout, stderr } = await mucgly([], {
    env: { JSR_URL: `http://127.0.0.1:${server.addr.port}` },
    files: {
      "deno.json": json({ imports: { p: "jsr:@s/p@^1.0.0" } }),
      "deno.lock": json({ version: "5", specifiers: { "jsr:@s/p@1": "1.0.0" } }),
    },
    stdin: "-<import { v } from 'p/v'; import * as q from 'jsr:@s/p@1.1.0'>--<.v>- -<.q.v>-",
  });
  assert.deepEqual([stdout, stderr], ["1.0.0 1.1.0", ""]);
});
