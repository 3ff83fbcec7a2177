/** What Deno has to resolve at each start, and how what it does not is found later. */
import assert from "node:assert/strict";
import { join, posix } from "node:path";
import { pathToFileURL } from "node:url";
import { packageFile } from "../src/base/libraries.ts";
import { command, Folder, mucgly, ROOT } from "./support/cli.ts";
import { declaredPackages, isRuby, readSources } from "./support/packages.ts";

interface Module {
  specifier: string;
  dependencies?: { code?: { specifier: string } }[];
}

async function graphOfMain() {
  using folder = new Folder();
  const info = [Deno.execPath(), "info", "--json", "--config", join(ROOT, "deno.json")];
  return JSON.parse((await folder.exec([...info, join(ROOT, "main.ts")])).stdout);
}

Deno.test("start-up: main.ts leads to no package but the parser, and to no node: module", async () => {
  const graph = await graphOfMain();
  const modules = new Map((graph.modules as Module[]).map((module) => [module.specifier, module]));
  const reached = new Set<string>(graph.roots);
  for (const url of reached) {
    for (const { code } of modules.get(url)?.dependencies ?? []) {
      if (code) reached.add(code.specifier);
    }
  }
  assert(reached.size > 100);
  const outside = [...reached].filter((url) => !url.startsWith("file:"));
  assert.deepEqual(outside.map((url) => url.replace(/@[\d.]+$/, "")).sort(), [
    "npm:@sveltejs/acorn-typescript",
    "npm:acorn",
  ]);
});

Deno.test("start-up: by their types, `deno cache` finds all packages but Ruby and the editor's", async () => {
  const found = Object.keys((await graphOfMain()).npmPackages).map((id) => id.split("_")[0]);
  const missing = declaredPackages().filter((name) => !found.some((id) => name.includes(`:${id}`)));
  assert.deepEqual(missing.filter((name) => !/wasm-wasi|vscode-|@types/.test(name)), []);
  assert(missing.some(isRuby));
});

Deno.test("start-up: base/packages/ has one file for each declared package", () => {
  const files = new Map([...readSources()].filter(([path]) => path.startsWith("base/packages/")));
  const declared = declaredPackages().filter((specifier) => !isRuby(specifier));
  const fileOf = (specifier: string) => posix.join("base", packageFile(specifier));
  assert.deepEqual([...files.keys()].sort(), [...new Set(declared.map(fileOf))].sort());
  for (const specifier of declared) {
    const [name] = /^npm:.+?@[^/]+/.exec(specifier)!;
    assert(files.get(fileOf(specifier))!.includes(`"${name}`), specifier);
  }
});

const LATE = `-<const n: number = 1>--<.Mucgly.dump({ a: n }, "yaml")>- ` +
  `-<.Mucgly.rdoc("*a*", { markup: "markdown" })>-`;
const EXPECTED = "a: 1 <p><em>a</em></p>\n";

Deno.test("start-up: late parts load with all permissions, and with none", async () => {
  for (const permissions of [["-A"], ["--allow-read"], []]) {
    const { stdout, stderr } = await mucgly([], { stdin: LATE, permissions });
    assert.deepEqual([stdout, stderr], [EXPECTED, ""]);
  }
});

function program(folder: Folder, code: string, permissions: string[], env = {}) {
  folder.write("use.ts", code.replaceAll("ROOT/", pathToFileURL(ROOT).href));
  return folder.exec([Deno.execPath(), "run", "-q", "--no-prompt", ...permissions, "use.ts"], {
    env,
  });
}

const USE = `import { expand } from "ROOT/mod.ts";
  console.log(await expand("-<.1 + 1>-"));
  await expand(${JSON.stringify(LATE)}).then(console.log, (e) => console.log(e.reason, e.hint));`;

Deno.test("start-up: both libraries need no permission for their packages", async () => {
  using folder = new Folder();
  assert.equal((await program(folder, USE, [])).stdout, `2\n${EXPECTED}\n`);
  const encoded = `import { expand } from "ROOT/mod.ts";
    console.log(await expand("a", { encoding: "shift_jis" }));`;
  assert.equal((await program(folder, encoded, [])).stdout, "a\n");
  const markdown = `import { render } from "ROOT/src/rdoc/mod.ts";
    console.log(render("*a*", { markup: "markdown" }));`;
  assert.equal((await program(folder, markdown, [])).stdout, "<p><em>a</em></p>\n\n");
});

Deno.test("start-up: beside a package.json, a program with no permission is told what to do", async () => {
  using folder = new Folder({ "package.json": "{}" });
  const { stdout } = await program(folder, USE, []);
  assert.match(stdout, /^2\nCannot fetch npm:acorn@.*package\.json.* --node-modules-dir=none/);
  assert.equal(
    (await program(folder, USE, ["--node-modules-dir=none"])).stdout,
    `2\n${EXPECTED}\n`,
  );
});

Deno.test("start-up: a package that cannot be fetched is named, and stops only what needs it", async (t) => {
  await using registry = Deno.serve(
    { hostname: "127.0.0.1", port: 0, onListen() {} },
    () => new Response(null, { status: 404 }),
  );
  using folder = new Folder();
  const env = {
    DENO_DIR: folder.at("cache"),
    NPM_CONFIG_REGISTRY: `http://127.0.0.1:${registry.addr.port}/`,
  };
  for (const words of [command(), command([]), [...command(), "--sandbox"]]) {
    await t.step(words.slice(3).join(" ").replaceAll(ROOT, ""), async () => {
      assert.equal((await folder.exec(words, { env, stdin: "-<.1 + 1>-" })).stdout, "2");
      for (
        const [macro, name] of [["if (1) {}", "acorn"], [".Mucgly.dump(1, 'yaml')", "js-yaml"]]
      ) {
        const { code, stderr } = await folder.exec(words, { env, stdin: `-<${macro}>-` });
        const message = `^<STDIN>:1:\\d+: error: .*Cannot fetch npm:${name}@.*\\n[^]*deno cache`;
        assert.match(stderr, new RegExp(message));
        assert.equal(code, 1);
      }
    });
  }
});

Deno.test("start-up: the library leaves V8's built-in prototypes in their fast form", async () => {
  using folder = new Folder();
  const code = `import "ROOT/mod.ts";
    const isFast = new Function("object", "return %HasFastProperties(object)");
    console.log([String, Array, Object, Map, RegExp].every(({ prototype }) => isFast(prototype)));`;
  const { stdout } = await program(folder, code, ["--v8-flags=--allow-natives-syntax"]);
  assert.equal(stdout, "true\n");
});
