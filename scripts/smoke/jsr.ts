/** Publishes the build to a stand-in for JSR, and uses it from there with an empty cache. */
import assert from "node:assert/strict";
import { join } from "node:path";
import { Folder, type Tree } from "../../tests/support/cli.ts";
import { PACKAGE as BUILT } from "../build/places.ts";
import { type Env, exercise, PATH_WITH_DENO, succeed } from "./exercise.ts";
import { Registry } from "./registry.ts";

const DENO = Deno.execPath();
const PACKAGE = "jsr:@mucgly/cli";

const USE = `import { expand, type Mucgly } from "${PACKAGE}";
  import { render } from "${PACKAGE}/rdoc";
  const member: keyof Mucgly = "write";
  // @ts-expect-error: The types are real ones, and do not admit everything.
  const _: Promise<number> = expand("");
  console.log(render("*a*", { markup: "markdown" }).trim(), member);
  console.log(await expand("-<const f = (n: number) => ({ a: n })>--<.Mucgly.dump(f(1), 'yaml')>-"));`;

/** The kinds of folder in which Deno finds packages differently. */
const PROJECTS: Record<string, Tree> = {
  "a bare folder": {},
  "a package.json": { "package.json": "{}" },
  "vendor": { "deno.json": '{ "vendor": true }' },
};

export async function fromJsr(): Promise<void> {
  await using registry = new Registry();
  await refusesText(registry);
  await publish(registry);
  const cold = (cache: Folder) => ({ JSR_URL: registry.url, DENO_DIR: cache.path });

  for (const [name, files] of Object.entries(PROJECTS)) {
    using plainCache = new Folder();
    await useLibrary(files, [["run", "use.ts"]], cold(plainCache));
    using folder = new Folder(files);
    const stdin = "-<const n: number = 1>--<.n>-";
    await succeed(folder, [DENO, "run", "-A", PACKAGE], { env: cold(plainCache), stdin });
    const fetched = [...plainCache.list(), ...folder.list()];
    assert.deepEqual(fetched.filter((path) => /^(?:npm|node_modules)\//.test(path)), []);
    using commandCache = new Folder();
    await exercise([DENO, "run", "-q", "-A", PACKAGE], cold(commandCache), files);
    console.log(`jsr, with ${name}: ok`);
  }

  using cache = new Folder();
  const env = cold(cache);
  // Once it has been fetched in either of Deno's own ways, it needs neither network nor permission.
  await useLibrary({}, [["cache", "use.ts"], ["run", "--cached-only", "--check", "use.ts"]], env);
  await useLibrary({ "package.json": "{}", "deno.json": "{}" }, [
    ["add", PACKAGE],
    ["run", "--cached-only", "use.ts"],
  ], env);

  await succeed(cache, [DENO, "install", "-g", "-A", "-n", "mucgly", "--root", ".", PACKAGE], {
    env,
  });
  await exercise([cache.at("bin/mucgly")], { ...env, PATH: PATH_WITH_DENO }, {
    "package.json": "{}",
  });
}

/** The stand-in must refuse what the real registry does, or publishing to it would prove little. */
async function refusesText(registry: Registry): Promise<void> {
  using folder = new Folder({
    "deno.json":
      '{ "name": "@mucgly/cli", "version": "0.0.1", "license": "MIT", "exports": "./a.js" }',
    "a.js": 'export { default } from "./a.txt" with { type: "text" };',
    "a.txt": "",
  });
  const publish = [DENO, "publish", "--allow-dirty", "--no-check", "--token", "none"];
  const { code, stderr } = await folder.exec(publish, { env: { JSR_URL: registry.url } });
  assert.match(stderr, /a\.js imports \.\/a\.txt as text/);
  assert.equal(code, 1);
}

export async function publish(registry: Registry): Promise<void> {
  using folder = new Folder();
  const command = [DENO, "publish", "--allow-dirty", "--config", join(BUILT, "deno.json")];
  const [, report] = await succeed(folder, [...command, "--dry-run"]);
  // Imports that cannot be analysed are meant: the user's own, and what is fetched on first use.
  assert.doesNotMatch(report, /(?:warning|error)\[(?!unanalyzable-(?:dynamic-import|import-meta))/);
  await succeed(folder, [...command, "--token", "none"], { env: { JSR_URL: registry.url } });
  assert.deepEqual(
    Object.keys(registry.files),
    [
      "LICENSE",
      "README.md",
      "THIRD_PARTY_LICENSES.txt",
      "deno.json",
      "editor/main.js",
      "main.d.ts",
      "main.js",
      "mucgly.schema.json",
      "rdoc.d.ts",
      "rdoc.js",
    ],
  );
}

/** Gives Deno each of the commands, of which the last runs the program. */
async function useLibrary(files: Tree, commands: string[][], env: Env): Promise<void> {
  using folder = new Folder({ ...files, "use.ts": USE });
  let output;
  for (const words of commands) [output] = await succeed(folder, [DENO, ...words], { env });
  assert.equal(output, "<p><em>a</em></p> write\na: 1\n");
}
