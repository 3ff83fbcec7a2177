/** Packages in `node_modules`. The command has V8 link them, and the library links them itself. */
import assert from "node:assert/strict";
import { Folder, mucgly } from "./support/cli.ts";
import { expanded } from "./support/library.ts";

/** The files of the ES package `name`. */
function installed(name: string, files: Record<string, string>, type = "module") {
  const all = { ...files, "package.json": JSON.stringify({ name, type, main: "index.js" }) };
  return Object.fromEntries(
    Object.entries(all).map(([path, text]) => [`node_modules/${name}/${path}`, text]),
  );
}

const LOG = { "log.js": "export default []" };

/** A template, its text, and its files. */
const CASES: Record<string, [string, string, Record<string, string>]> = {
  "live bindings, cycles and one instance of each file": [
    '-<import { n, bump, early } from "p"; import { bump as again } from "./m.js">-' +
    "-<bump(); again()>--<.[n, early]>-",
    '[2,"hoisted"]',
    {
      ...installed("p", {
        "index.js": 'export * from "./a.js"; export function hoisted() { return "hoisted" }',
        "a.js": `import { hoisted } from "./index.js"; export const early = hoisted();
          export let n = 0; export const bump = () => void n++`,
      }),
      "m.js": 'export * from "./node_modules/p/a.js"',
    },
  ],
  "the order of running, round CommonJS": [
    '-<import log from "p">--<.log>-',
    '["a","c","b","index"]',
    installed("p", {
      ...LOG,
      "index.js": `import log from "./log.js"; import "./a.js"; import "./c.cjs"; import "./b.js";
        log.push("index"); export default log`,
      "a.js": 'import log from "./log.js"; log.push("a")',
      "b.js": 'import log from "./log.js"; log.push("b")',
      "c.cjs": 'require("./log.js").default.push("c")',
    }),
  ],
  "JSON, node: modules, import.meta, import() and other packages": [
    '-<import f from "p">--<.await f()>-',
    '["p","index.js","q",1,"ERR_MODULE_NOT_FOUND"]',
    {
      ...installed("p", {
        "index.js": `import json from "./package.json" with { type: "json" }; import q from "q";
          import { basename } from "node:path";
          export default async () => [json.name, basename(import.meta.url), q,
            (await import("./late.cjs")).default, await import("./gone.js").catch((e) => e.code)]`,
        "late.cjs": "module.exports = 1",
      }),
      ...installed("q", { "index.js": 'export default "q"' }, "unknown"),
    },
  ],
  "one that awaits": [
    '-<import v from "p">--<.v>-',
    "1",
    installed("p", {
      "index.js": 'export { default } from "./a.js"',
      "a.js": "export default await new Promise((resolve) => setTimeout(resolve, 1, 1))",
    }),
  ],
  "one that does not await is there at once, for source and require too": [
    '-<Mucgly.source("m.cjs"); Mucgly.write(v)>-',
    "1",
    {
      ...installed("p", { "index.js": "export const v = 1" }),
      "m.cjs": 'exports.v = require("p").v',
    },
  ],
  "only a file that names Mucgly sees the environment": [
    '-<const who = "w">--<import { plain, helper } from "p">--<.plain>- -<helper()>-',
    "undefined w",
    installed("p", {
      "index.js": 'export * from "./plain.js"; export * from "./helper.js"',
      "plain.js": "export const plain = typeof who",
      "helper.js": "export const helper = () => Mucgly.write(who)",
    }),
  ],
};

for (const [name, [template, text, files]] of Object.entries(CASES)) {
  Deno.test(`packages: ${name}`, async () => {
    const { stdout, stderr } = await mucgly([], { stdin: template, files });
    assert.deepEqual([stdout, stderr], [text, ""]);
    assert.equal(await expanded(template, { files }), text);
  });
}

Deno.test("packages: a failure has a place, and a missing name stops all from running", async () => {
  const cases: [string, string, RegExp][] = [
    ["{ valeu }", 'console.log("ran"); export const value = 1', /^<STDIN>:1:\d+: .*mean value/s],
    ["v", 'export { nope as default } from "./log.js"', /index.js:1:\d+: .*no export named nope/],
    ["v", 'export { default } from "./gone.js"', /index.js:1:\d+: .*gone.js": no such file/],
    ["v", "export default = 1", /index.js:1:16: error: Syntax error/],
    ["v", 'export default 1; throw new Error("no")', /^<STDIN>:1:\d+: error: no\n/],
    ["v", 'export default 1; await 0; throw new Error("no")', /^<STDIN>:1:\d+: error: no\n/],
  ];
  for (const [names, text, pattern] of cases) {
    const files = installed("p", { ...LOG, "index.js": text });
    const { code, stderr } = await mucgly([], { stdin: `-<import ${names} from "p">-`, files });
    assert.equal(code, 1);
    assert.match(stderr, pattern);
    assert.doesNotMatch(stderr, /^ran/);
  }
});

Deno.test("packages: each file counts for a depfile, and each job has its own instance", async () => {
  using folder = new Folder({
    ...installed("p", { ...LOG, "index.js": 'export { default } from "./log.js"' }),
    t: '-<import log from "p">--<.log.push(0)>-',
    "jobs.json": JSON.stringify([{ files: "t" }, { files: "t" }]),
  });
  assert.equal((await folder.mucgly(["--project", "jobs.json"])).stdout, "11");
  await folder.mucgly(["t", "-o", "out", "--depfile", "d"]);
  for (const name of ["index.js", "log.js", "package.json"]) {
    assert(folder.read("d").includes(`node_modules/p/${name}`), name);
  }
});
