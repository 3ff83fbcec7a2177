/** Imports, judged by what `deno run` makes of the same files. */
import assert from "node:assert/strict";
import { Folder, type Tree } from "./support/cli.ts";

const json = JSON.stringify;
const module = (value: unknown) => `export default ${json(value)};`;
const take = (specifier: string) => `export { default } from "${specifier}";`;

/** The files of a package in `node_modules`. */
function installed(name: string, manifest: object, files: Record<string, string>, at = ""): Tree {
  const all = { ...files, "package.json": json({ name, version: "1.0.0", ...manifest }) };
  return Object.fromEntries(
    Object.entries(all).map(([path, text]) => [`${at}node_modules/${name}/${path}`, text]),
  );
}

const NODE_PROJECT = { "package.json": json({ dependencies: { p: "^1.0.0" } }) };

/** Each has a file `main.*`, whose default export is compared. */
const PROJECTS: Record<string, Tree> = {
  "an import map with scopes": {
    "deno.json": json({
      imports: { v: "./a.js", "@/": "./lib/" },
      scopes: { "./lib/": { v: "./b.js" } },
    }),
    "a.js": module("a"),
    "b.js": module("b"),
    "lib/c.js": take("v"),
    "main.js": `import v from "v"; import c from "@/c.js"; export default [v, c];`,
  },
  "deno.jsonc above, which names its import map": {
    "deno.jsonc": `{ // note\n "importMap": "maps/m.json", }`,
    "maps/m.json": json({ imports: { v: "./a.js" } }),
    "maps/a.js": module("a"),
    "src/main.js": take("v"),
  },
  "an import map that replaces a path": {
    "deno.json": json({ imports: { "./a.js": "./b.js" } }),
    "a.js": module("a"),
    "b.js": module("b"),
    "main.js": take("./a.js"),
  },
  "the map serves a file outside its folder": {
    "app/deno.json": json({ imports: { v: "./a.js" } }),
    "app/a.js": module("a"),
    "shared/s.js": take("v"),
    "app/main.js": take("../shared/s.js"),
  },
  "a workspace": {
    "deno.json": json({ workspace: ["./app", "./libs/*"], imports: { r: "./r.js", o: "./r.js" } }),
    "r.js": module("root"),
    "libs/x/deno.json": json({
      name: "@s/x",
      version: "1.0.0",
      exports: { ".": "./m.ts", "./y": "./y.js" },
      imports: { o: "./y.js" },
    }),
    "libs/x/m.ts": take("o"),
    "libs/x/y.js": module("y"),
    "app/deno.json": json({ imports: { j: "jsr:@s/x@^1" } }),
    "app/main.js": `import a from "@s/x"; import b from "@s/x/y"; import c from "r";
      import d from "j/y"; export default [a, b, c, d];`,
  },
  "a deno.json that names itself": {
    "deno.json": json({ name: "@s/me", version: "1.0.0", exports: "./a.js" }),
    "a.js": module("a"),
    "main.js": take("@s/me"),
  },
  "#imports, and a package.json that names itself": {
    "package.json": json({
      name: "me",
      type: "module",
      exports: { "./a": "./a.js" },
      imports: { "#c": { browser: "./no.js", deno: "./a.js" }, "#lib/*": "./lib/*.js", "#p": "p" },
      dependencies: { p: "1" },
    }),
    ...installed("p", {}, { "index.js": "module.exports = 'p'" }),
    "a.js": module("a"),
    "lib/b.js": module("b"),
    "main.js": `import a from "me/a"; import b from "#lib/b"; import c from "#c";
      import p from "#p"; export default [a, b, c, p];`,
  },
  "a package has its own dependencies, and none of Mucgly's": {
    ...NODE_PROJECT,
    ...installed("p", { type: "module", exports: { import: "./m.js", require: "./no.js" } }, {
      "m.js": `import y from "yaml"; import { sep } from "path"; export default [y, sep];`,
    }),
    ...installed("yaml", { main: "lib/y" }, {
      "lib/y.js": "module.exports = require('./d').n + require('@s/q/deep')",
      "lib/d.json": json({ n: "inner" }),
    }, "node_modules/p/"),
    ...installed("yaml", {}, { "index.js": "module.exports = 'outer'" }),
    ...installed("@s/q", {}, { "deep/index.js": "module.exports = '!'" }),
    "main.js": take("p"),
  },
  "npm: takes the installed package": {
    ...NODE_PROJECT,
    ...installed("p", {}, { "index.js": "module.exports = 'p'" }),
    "main.js": take("npm:p@^1.0.0"),
  },
  "npm: and its aliases": {
    "deno.json": json({ lock: false, imports: { parser: "npm:acorn@8.19.0" } }),
    "main.js": `import { version } from "parser"; import * as a from "npm:acorn@8.19.0";
      import p from "parser/package.json" with { type: "json" };
      export * from "parser"; export default [version, a.version, p.name];`,
  },
  "JSON and text": {
    "d.json": '\ufeff{"a": [1]}',
    "main.js": `import d from "./d.json" with { type: "json" };
      import t from "./main.js" with { type: "text" };
      const again = await import("./d.json", { with: { type: "json" } });
      export default [d, d === again.default, t.length];`,
  },
  "CommonJS": {
    "a.cjs": `exports.early = 1; const b = require("./b.cjs"); loose = 010;
      if (true) { function inner() { return this === undefined } }
      exports.all = [b, loose, inner(), this === exports, require("./e.mjs").v,
        require("path").basename(__filename), require.main === module];
      try { require("absent") } catch (e) { exports.all.push(e.code) }`,
    "b.cjs": `module.exports = { ...require("./a.cjs") }; return;`,
    "e.mjs": "export const v = 'esm'",
    "main.js": `import a, { all } from "./a.cjs"; export default [all, a.early];`,
  },
  "type: commonjs": {
    "package.json": json({ type: "commonjs" }),
    "a.js": "module.exports = { v: require('./lib') }",
    "lib/index.js": "module.exports = 3",
    "t.cts": "const n: number = 4; module.exports = n",
    "main.mjs": `import a from "./a.js"; import t from "./t.cts"; export default [a, t];`,
  },
  "CommonJS in TypeScript's own syntax": {
    "a.cts": `import path = require("node:path"); export = path.basename("a/b");`,
    "main.js": take("./a.cts"),
  },
  "CommonJS compiled from an ES module": {
    "a.cjs": `Object.defineProperty(exports, "__esModule", { value: true });
      exports.default = 1; exports.b = 2`,
    "main.js": `import a, { b } from "./a.cjs"; export default [a, b];`,
  },
  "WebAssembly and data: URLs": {
    "e.wasm": Uint8Array.of(0, 97, 115, 109, 1, 0, 0, 0),
    "main.js":
      `import * as w from "./e.wasm"; import d from "data:text/javascript,export default 1";
      export default [Object.keys(w), d];`,
  },
  "createRequire": {
    "a.cjs": "module.exports = 1",
    "main.js": `import { createRequire } from "node:module";
      export default createRequire(import.meta.url)("./a.cjs");`,
  },
  "enum, namespace and parameter properties": {
    "a.mts": `export enum E { a = 2, b, s = "@x" } export const enum C { z = 9 }
      interface Shape {} export { Shape };
      export namespace N { export const x = E.b; export namespace M { export let y = <number>1 } }
      export class P { constructor(public a: number, private b = 2) {} }`,
    "loud.ts": "console.log('ran'); export const unused = 1",
    "main.ts": `import { C, E, N, P, Shape } from "./a.mts"; import { unused } from "./loud.ts";
      import Y = N.M; const p: Shape = new P(1); export default [E, C.z, N.x, Y.y, p];`,
  },
  "decorators": {
    "main.ts": `const log: string[] = [];
      const note = (tag: string) => (_: unknown, c: any) => void log.push(tag + c.kind + c.name);
      const twice = (f: any) => function (this: any) { return 2 * f.call(this) };
      @note("@a")
      export class A {
        @twice
        f() { return 3 }
        @note("b") accessor n = 1;
      }
      export default [log, new A().f(), new A().n];`,
  },
  "decorators that are valid as variables too": {
    "a.ts": "const five = () => () => 5; export class A {\n @five\n f() { return 1 } }",
    "b.ts": "const other = () => class { n = 2 };\n@other\nexport class B {}",
    "main.js": `import { A } from "./a.ts"; import { B } from "./b.ts";
      export default [new A().f(), new B().n];`,
  },
  "experimentalDecorators": {
    "deno.json": json({ compilerOptions: { experimentalDecorators: true } }),
    "main.ts": `const log: unknown[] = []; const d = (_: any, key: string, at?: any) =>
      void log.push(key, typeof at); class A { @d f(@d x: number) {} } export default log;`,
  },
  "tsconfig.json": {
    "package.json": json({ type: "module" }),
    "tsconfig.json": json({ extends: "./base.json" }),
    "base.json": json({ compilerOptions: { experimentalDecorators: true } }),
    "main.ts": `let seen; const d = (_: any, key: string) => void (seen = key);
      class A { @d f() {} } export default seen;`,
  },
  "JSX": {
    "deno.json": json({ compilerOptions: { jsxFactory: "h" } }),
    "main.tsx": `const h = (...all: unknown[]) => all;
      export default <a href="x@y">me@z {1 + 1}</a>;`,
  },
  "import.meta": {
    "deno.json": json({ imports: { v: "./a b#.js", w: "./w.js" } }),
    "é %/main.js": `const { url, filename, dirname, resolve } = import.meta;
      export default [url, filename, dirname, resolve("../x.js"), resolve("w"), resolve("node:fs")];`,
  },
  "a specifier is a URL": {
    "a b.js": "export default {}",
    "main.js": `import a from "./a%20b.js"; import b from "./a b.js"; import c from "./a b.js?2";
      export default [a === b, a === c];`,
  },
  "live bindings and namespaces": {
    "a.js": `export let n = 0; export function bump() { n++; return this }
      export default function () {} export { n as "a b" }; export class K { static L = class {} }`,
    "b.js": "export default class {}\n[1].map(String)",
    "main.js": `import f, { n, bump, K } from "./a.js"; import * as a from "./a.js";
      import B from "./b.js"; const self = bump(); let refused;
      try { n = 5 } catch (e) { refused = e.name }
      export default [{ n }, a.n, typeof self, f.name, B.name, Object.keys(a), refused,
        new K() instanceof K, new K.L(), a[Symbol.toStringTag], typeof this];`,
  },
  "cycles, through a file that passes names on": {
    "index.js":
      `export * from "./a.js"; export * from "./b.js"; export * as all from "./index.js";`,
    "a.js": `import { b, late } from "./index.js"; export const a = b(); export let early;
      try { late } catch (e) { early = e.name }`,
    "b.js": `import { c } from "./c.js"; export function b() { return c() } export const late = 1;`,
    "c.js": "export function c() { return 'hoisted' } await 0;",
    "main.js":
      `import { a, early, all } from "./index.js"; export default [a, early, all.all.late];`,
  },
  "the order of running": {
    "log.cjs": "module.exports = []",
    "a.js": `import log from "./log.cjs"; log.push("a");`,
    "b.cjs": `require("./log.cjs").push("b")`,
    "c.js": `import log from "./log.cjs"; await 0; log.push("c");`,
    "d.js": `import "./c.js"; import { log } from "./e.js"; log.push("d");`,
    "e.js": `export { default as log } from "./log.cjs";`,
    "main.js": `import "./a.js"; import "./b.cjs"; import { log } from "./e.js";
      await Promise.all([import("./c.js"), import("./d.js")]); export default log;`,
  },
  "import() runs after the module that calls it": {
    "a.js": `export const later = import("./b.js"); export const v = 1;`,
    "b.js": `import { v } from "./a.js"; export default v + 1;`,
    "main.js": `import { later } from "./a.js"; export default (await later).default;`,
  },
  "comparisons in JavaScript are no type arguments": {
    "main.js": "const a = 1, b = 2; export default [a < b, b > (a)];",
  },
};

/** Deno refuses these too. */
const BROKEN: Record<string, [RegExp, Tree]> = {
  "one of Mucgly's own dependencies": [/main.js:1:25: .*"yaml".*npm:yaml/s, {
    "main.js": take("yaml"),
  }],
  "a package that is not installed": [/lists it, but it is not installed/, {
    ...NODE_PROJECT,
    "main.js": take("p"),
  }],
  "a path that a package does not export": [/Cannot import "p\/b.js"/, {
    ...NODE_PROJECT,
    ...installed("p", { exports: "./a.js" }, { "a.js": "", "b.js": "" }),
    "main.js": take("p/b.js"),
  }],
  "a missing name that is passed on": [/main.js:1:\d+: .*no export named limt.*mean limit/s, {
    "a.js": "export const limit = 1",
    "main.js": `export { limt } from "./a.js"; export default 1`,
  }],
  "a missing name that is not used": [/no export named x/, {
    "a.js": "console.log('ran'); export {}",
    "main.js": `import { x } from "./a.js"; export default 1`,
  }],
  "a missing default": [/no export named default/, {
    "a.js": `export * from "./b.js"`,
    "b.js": module(1),
    "main.js": take("./a.js"),
  }],
  "a missing name of CommonJS": [/no export named b/, {
    "a.cjs": "exports.a = 1",
    "main.js": `export { b as default } from "./a.cjs"`,
  }],
  "CommonJS that says nothing of its type": [/no export named default/, {
    "package.json": "{}",
    "a.js": "module.exports = 1",
    "main.js": take("./a.js"),
  }],
  "a missing name of Node": [/no export named jion.*mean join/s, {
    "main.js": `export { jion as default } from "node:path"`,
  }],
  "a name of JSON": [/no export named a/, {
    "d.json": '{"a": 1}',
    "main.js": `export { a as default } from "./d.json" with { type: "json" }`,
  }],
  "a path without its extension": [/Cannot read "a": no such file/, {
    "a.js": module(1),
    "main.js": take("./a"),
  }],
};

async function runBothWays(files: Tree) {
  const main = Object.keys(files).find((path) => /(?:^|\/)main\.\w+$/.test(path))!;
  const [, folderName = "", name] = /^(.*\/)?(.*)$/.exec(main)!;
  const take = `import value from "./${name}";`;
  using folder = new Folder({
    ...files,
    [`${folderName}run.mjs`]: `${take} console.log(JSON.stringify(value));`,
    [`${folderName}t`]: `-<${take}>--<.JSON.stringify(value)>-\n`,
  });
  const ours = await folder.mucgly([`${folderName}t`]);
  const deno = [Deno.execPath(), "run", "-q", "-A", "--no-lock", `${folderName}run.mjs`];
  return [ours, await folder.exec(deno)] as const;
}

for (const [name, files] of Object.entries(PROJECTS)) {
  Deno.test(`imports as Deno does: ${name}`, async () => {
    const [ours, denos] = await runBothWays(files);
    assert.equal(denos.code, 0, denos.stderr);
    assert.deepEqual([ours.stderr, ours.stdout], ["", denos.stdout]);
  });
}

for (const [name, [pattern, files]] of Object.entries(BROKEN)) {
  Deno.test(`imports fail as Deno's do: ${name}`, async () => {
    const [ours, denos] = await runBothWays(files);
    assert.deepEqual([ours.code, denos.code, ours.stdout], [1, 1, ""]);
    assert.match(ours.stderr, pattern);
  });
}
