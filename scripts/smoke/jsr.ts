import assert from "node:assert/strict";
import { dirname, join } from "node:path";
import { Folder, ROOT, type Tree } from "../../tests/support/cli.ts";
import { type Env, exercise, succeed } from "./exercise.ts";
import { Registry } from "./registry.ts";

const DENO = Deno.execPath();
const PACKAGE = "jsr:@mucgly/cli";

const USE = `import { expand, type Mucgly } from "${PACKAGE}";
  import { render } from "${PACKAGE}/rdoc";
  const member: keyof Mucgly = "write";
  console.log(render("*a*", { markup: "markdown" }).trim(), member);
  console.log(await expand("-<const f = (n: number) => ({ a: n })>--<.Mucgly.dump(f(1), 'yaml')>-"));`;

/** The kinds of folder in which Deno finds packages differently, and what the library needs there. */
const PROJECTS: Record<string, { files: Tree; permissions: string[] }> = {
  "a bare folder": { files: {}, permissions: [] },
  "a package.json": { files: { "package.json": "{}" }, permissions: ["-A"] },
  "vendor": { files: { "deno.json": '{ "vendor": true }' }, permissions: [] },
};

export async function fromJsr(): Promise<void> {
  await using registry = new Registry();
  await publish(registry);
  const cold = (cache: Folder) => ({ JSR_URL: registry.url, DENO_DIR: cache.path });

  for (const [name, { files, permissions }] of Object.entries(PROJECTS)) {
    using libraryCache = new Folder();
    await useLibrary(files, [["run", ...permissions, "use.ts"]], cold(libraryCache));
    assert(!libraryCache.list().some((path) => path.includes("wasm-wasi")), "It fetched Ruby");
    using plainCache = new Folder();
    using folder = new Folder(files);
    const stdin = "-<const n: number = 1>--<.n>-";
    await succeed(folder, [DENO, "run", "-A", PACKAGE], { env: cold(plainCache), stdin });
    const fetched = [...plainCache.list(), ...folder.list()];
    assert.deepEqual(fetched.filter((path) => /(?:typescript\.js|\.wasm)$/.test(path)), []);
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
  const PATH = `${dirname(DENO)}:${Deno.env.get("PATH")}`;
  await exercise([cache.at("bin/mucgly")], { ...env, PATH }, { "package.json": "{}" });
}

async function publish(registry: Registry): Promise<void> {
  using folder = new Folder();
  const command = [DENO, "publish", "--allow-dirty", "--config", join(ROOT, "deno.json")];
  const [, report] = await succeed(folder, [...command, "--dry-run"]);
  // Imports that cannot be analysed are meant: the user's own, and what is fetched on first use.
  assert.doesNotMatch(report, /(?:warning|error)\[(?!unanalyzable-(?:dynamic-import|import-meta))/);
  await succeed(folder, [...command, "--token", "none"], { env: { JSR_URL: registry.url } });
  assert.deepEqual(
    Object.keys(registry.files).filter((name) => !name.startsWith("src/")),
    ["LICENSE", "README.md", "deno.json", "main.ts", "mod.ts", "mucgly.schema.json"],
  );
}

/** Gives Deno each of the commands, of which the last runs the program. */
async function useLibrary(files: Tree, commands: string[][], env: Env): Promise<void> {
  using folder = new Folder({ ...files, "use.ts": USE });
  let output;
  for (const words of commands) [output] = await succeed(folder, [DENO, ...words], { env });
  assert.equal(output, "<p><em>a</em></p> write\na: 1\n");
}
