/** What the build holds, what it fetches, and under which permissions that works. */
import assert from "node:assert/strict";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { stageExecutable } from "../scripts/build/executable.ts";
import { BUILD, command, Folder, fromSource, OUTSIDE, ROOT } from "./support/cli.ts";

/** An empty cache, and a registry that has nothing and notes what it is asked for. */
function offline(folder: Folder) {
  const asked: string[] = [];
  const server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, ({ url }) => {
    asked.push(url);
    return new Response(null, { status: 404 });
  });
  const registry = `http://127.0.0.1:${server.addr.port}/`;
  const env = { DENO_DIR: folder.at("cache"), NPM_CONFIG_REGISTRY: registry };
  return { env, asked, [Symbol.asyncDispose]: () => server.shutdown() };
}

const DATA = {
  "d.yaml": "a: 1",
  "d.toml": "a = 1",
  "d.jsonc": '{ "a": 1, }',
  "d.xml": "<a>1</a>",
  "d.ini": "a = 1",
  "d.env": "a=1",
  "d.csv": "a\n1",
};

const EVERYDAY = {
  ...DATA,
  "d.xlsx": Deno.readFileSync(join(ROOT, "tests/data/libreoffice.xlsx")),
  "h.ts": "export enum E { one = 1 }",
  "t": `-<import { E } from "./h.ts"; const n: number = E.one>-` +
    `-<:for name of Mucgly.glob("d.{yaml,toml,jsonc,xml,ini,env,csv}")>-` +
    `-<.[Mucgly.load(name, { encoding: "shift_jis" })].flat()[0].a>--<:end>- ` +
    `-<.Mucgly.load("d.xlsx", { header: 3 }).length > 0>- -<.Mucgly.dump({ a: n }, "yaml")>- ` +
    `-<.Mucgly.rdoc("*a*")>--<.Mucgly.rdoc("*a*", { markup: "markdown" })>-`,
};
const EVERYDAY_TEXT = "1111111 true a: 1 <p><strong>a</strong></p>\n<p><em>a</em></p>\n";

/** Each way to start: with all permissions, with few, and in the sandbox. */
const ways = (
  start: typeof command,
) => [start(), start(["--allow-read=."]), [...start(), "--sandbox"]];

Deno.test(
  "start-up: the build does everyday jobs with an empty cache, and fetches nothing",
  OUTSIDE,
  async () => {
    for (const project of [{}, { "package.json": "{}" }]) {
      using folder = new Folder({ ...EVERYDAY, ...project });
      await using network = offline(folder);
      for (const words of ways(command)) {
        const { stdout, stderr } = await folder.exec([...words, "t"], network);
        assert.deepEqual([stdout, stderr], [EVERYDAY_TEXT, ""]);
      }
      assert.deepEqual(network.asked, []);
    }
  },
);

const LARGE = {
  "a.rb": "class A; end",
  "k.ts": "const same = (c: unknown) => c;\n@same export class K { static n: number = 2 }",
  "large": '-<import { K } from "./k.ts">--<.K.n>- -<.Mucgly.api("a.rb").classes[0].name>-',
};

Deno.test("start-up: the source does the same jobs, with no build", OUTSIDE, async () => {
  using folder = new Folder({ ...EVERYDAY, ...LARGE, "package.json": "{}" });
  for (const words of ways(fromSource)) {
    const { stdout, stderr } = await folder.exec([...words, "t", "large"]);
    assert.deepEqual([stdout, stderr], [`${EVERYDAY_TEXT}2 A`, ""]);
  }
});

Deno.test(
  "start-up: code that cannot wait gets TypeScript and Prism, whatever its permissions",
  OUTSIDE,
  async () => {
    using folder = new Folder(LARGE);
    for (const words of ways(command)) {
      const { stdout, stderr } = await folder.exec([...words, "large"]);
      assert.deepEqual([stdout, stderr], ["2 A", ""]);
    }
  },
);

Deno.test(
  "start-up: a large file that cannot be fetched is named at the macro that needs it",
  OUTSIDE,
  async () => {
    using folder = new Folder({ ...LARGE, t: 'a\n-<.Mucgly.api("a.rb")>-' });
    await using network = offline(folder);
    for (const words of ways(command)) {
      const { code, stderr } = await folder.exec([...words, "t"], network);
      assert.match(stderr, /^t:2:\d+: error: Cannot fetch npm:@ruby\/prism@.*\n[^]*deno cache/);
      assert.equal(code, 1);
    }
  },
);

Deno.test(
  "start-up: code that asks again for a large file gets the same error",
  OUTSIDE,
  async () => {
    const t =
      '-<for (const _ of "ab") try { Mucgly.api("a.rb") } catch (e) { Mucgly.puts(e.message) }>-';
    using folder = new Folder({ ...LARGE, t });
    await using network = offline(folder);
    const { stdout } = await folder.mucgly(["--sandbox", "t"], network);
    assert.match(stdout, /^(Cannot fetch npm:@ruby\/prism@.*\n)\1$/);
  },
);

Deno.test(
  "start-up: a frozen lockfile does not keep a large file out, and stays as it is",
  OUTSIDE,
  async () => {
    const lock = '{ "version": "5" }\n';
    using folder = new Folder({ ...LARGE, "deno.lock": lock });
    const rdoc = (...permissions: string[]) =>
      folder.mucgly(["--rdoc", "--quiet", "--op", "site", "a.rb"], {
        permissions: [...permissions, "--lock=deno.lock", "--frozen"],
      });
    assert.match(
      (await rdoc("--allow-read", "--allow-write")).stderr,
      /Cannot fetch npm:@ruby\/prism@.*lockfile is frozen.*\n.*--frozen=false, or --allow-run/,
    );
    assert.equal((await rdoc("-A")).stderr, "");
    assert(folder.list().includes("site/A.html"));
    assert.equal(folder.read("deno.lock"), lock);
  },
);

Deno.test(
  "start-up: the files of an executable suffice for templates and the type checker",
  OUTSIDE,
  async () => {
    const standalone = 'Reflect.set(Deno, "build", { ...Deno.build, standalone: true });';
    using folder = new Folder({ ...LARGE, "standalone.js": standalone, wrong: '-<."a".b>-' });
    stageExecutable(folder.at("stage"), ["prism", "typescript"]);
    await using network = offline(folder);
    const words = [
      Deno.execPath(),
      "run",
      "-q",
      "-A",
      "--preload=./standalone.js",
      "stage/main.js",
    ];
    assert.equal((await folder.exec([...words, "large"], network)).stdout, "2 A");
    const { stdout, stderr } = await folder.exec([...words, "--typecheck", "wrong"], network);
    assert.match(stdout + stderr, /^wrong:1:\d+: error: Property 'b' does not exist/);
    assert.deepEqual(network.asked, []);
    assert.match(
      folder.read("stage/THIRD_PARTY_LICENSES.txt"),
      /\n@ruby\/prism [^]*\ntypescript .*\s+Apache License/,
    );
  },
);

Deno.test(
  "start-up: the build tells a template's function from its own of the same name",
  OUTSIDE,
  async () => {
    using folder = new Folder({
      t: "-<function beginTask() { return null.x }>-\n-<.beginTask()>-",
    });
    assert.match((await folder.mucgly(["t"])).stderr, /^t:1:38: error: [^]*called from t:2:1/);
  },
);

function program(folder: Folder, code: string, flags: string[] = []) {
  folder.write("use.ts", code);
  return folder.exec([Deno.execPath(), "run", "-q", "--no-prompt", ...flags, "use.ts"]);
}

const LIBRARIES = {
  build: [BUILD, join(dirname(BUILD), "rdoc.js")].map((path) => pathToFileURL(path)),
  source: ["mod.ts", "src/rdoc/mod.ts"].map((path) => pathToFileURL(join(ROOT, path))),
};

const use = ([main, rdoc]: URL[]) =>
  `import { expand, MemoryFileSystem } from "${main}";
  import { render } from "${rdoc}";
  console.log(render("*a*", { markup: "markdown" }).trim());
  const fileSystem = new MemoryFileSystem(${JSON.stringify(LARGE)});
  await expand("-<:include large>-", { fileSystem, encoding: "shift_jis" })
    .then(console.log, (error) => console.log(error.reason, error.hint));`;

Deno.test("start-up: the libraries need no permission", OUTSIDE, async () => {
  using folder = new Folder();
  for (const urls of Object.values(LIBRARIES)) {
    assert.equal((await program(folder, use(urls))).stdout, "<p><em>a</em></p>\n2 A\n");
  }
});

Deno.test(
  "start-up: beside a package.json, a large file takes a flag, and the error names it",
  OUTSIDE,
  async () => {
    using folder = new Folder({ "package.json": "{}" });
    const code = use(LIBRARIES.build);
    assert.match(
      (await program(folder, code)).stdout,
      /<\/p>\nCannot fetch npm:typescript@.*package\.json.* --node-modules-dir=none, or --allow-run/,
    );
    assert.match((await program(folder, code, ["--allow-run"])).stdout, /\n2 A\n$/);
    assert.deepEqual(folder.list(), ["package.json", "use.ts"]);
    assert.match((await program(folder, code, ["--node-modules-dir=none"])).stdout, /\n2 A\n$/);
  },
);

Deno.test(
  "start-up: the build exports what the source does, and imports nothing",
  OUTSIDE,
  async () => {
    using folder = new Folder();
    for (const [index, url] of LIBRARIES.build.entries()) {
      const source = await import(LIBRARIES.source[index].href);
      const built = await import(url.href);
      // The bundler may rename a function, but the name of a class shows in messages.
      const names = (module) =>
        Object.entries(module).map(([key, { name }]) => /^[A-Z]/.test(key) ? name : key);
      assert.deepEqual(names(built), names(source));
      const { stdout } = await folder.exec([Deno.execPath(), "info", "--json", url.href]);
      const imports = JSON.parse(stdout).modules.flatMap(({ dependencies = [] }) => dependencies);
      assert.deepEqual(imports, []);
    }
  },
);

Deno.test(
  "start-up: even the shortest runs leave their compiled code for later ones",
  OUTSIDE,
  async () => {
    using folder = new Folder();
    const words = [Deno.execPath(), "run", "--log-level=debug", BUILD, "--version"];
    const run = () => folder.exec(words, { env: { DENO_DIR: folder.path } });
    assert.doesNotMatch((await run()).stderr, /code cache hit.*main\.js/);
    // On a busy machine a run can end before Deno has saved the code. A later run then saves it.
    for (let tries = 0; tries < 4; tries++) await run();
    assert.match((await run()).stderr, /code cache hit.*main\.js/);
  },
);

Deno.test("start-up: the build names the licence of each library that it holds", OUTSIDE, () => {
  const licences = Deno.readTextFileSync(join(dirname(BUILD), "THIRD_PARTY_LICENSES.txt"));
  const held = Deno.readTextFileSync(BUILD).replaceAll("\\\n", "")
    .matchAll(/node_modules\/\.deno\/[^/]+\/node_modules\/((?:@[^/]+\/)?[^/]+)/g);
  const names = new Set([...held].map(([, name]) => name));
  assert(names.has("xmlchars"), "It holds the libraries of its libraries");
  // markdown-it's one file holds these, so the bundler never sees their packages.
  for (const name of ["entities", "linkify-it", "mdurl"]) names.add(name);
  assert.deepEqual([...names].filter((name) => !licences.includes(`\n${name} `)), []);
});

Deno.test(
  "start-up: the library leaves V8's built-in prototypes in their fast form",
  OUTSIDE,
  async () => {
    using folder = new Folder();
    const code = `import "${LIBRARIES.build[0]}";
    const isFast = new Function("object", "return %HasFastProperties(object)");
    console.log([String, Array, Object, Map, RegExp].every(({ prototype }) => isFast(prototype)));`;
    const { stdout } = await program(folder, code, ["--v8-flags=--allow-natives-syntax"]);
    assert.equal(stdout, "true\n");
  },
);
