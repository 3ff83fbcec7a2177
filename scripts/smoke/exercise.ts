/** Puts an installed `mucgly` through the jobs that depend on how it was installed. */
import assert from "node:assert/strict";
import { delimiter, dirname } from "node:path";
import { Folder, listen, type RunOptions, type Tree, until } from "../../tests/support/cli.ts";

export type Env = Record<string, string>;

/** A command that Deno installs looks for Deno on the path. */
export const PATH_WITH_DENO: string = dirname(Deno.execPath()) + delimiter + Deno.env.get("PATH");

/** Runs a command that must succeed; gives its output and its messages. */
export async function succeed(
  folder: Folder,
  words: string[],
  options?: RunOptions,
): Promise<[string, string]> {
  const { code, stdout, stderr } = await folder.exec(words, options);
  assert.equal(code, 0, `${words.join(" ")}\n${stderr}`);
  return [stdout, stderr];
}

const FILES = {
  "t": "-<:source h.ts>--<say(2)>- -<.Mucgly.load('d.yaml').a>- -<.Mucgly.load('d.xml').a>- " +
    "-<.Mucgly.glob('{a,b}.rb')>- -<.Mucgly.api('a.rb').classes[0].name>- " +
    "-<.Mucgly.rdoc('*b*')>--<.Mucgly.rdoc('*b*', { markup: 'markdown' })>-",
  "h.ts": 'import { K } from "./k.ts";\nexport function say(n: number) { Mucgly.write(n * K.n) }',
  "k.ts": "const same = (c: unknown) => c;\n@same export class K { static n: number = 2 }",
  "d.yaml": "a: no",
  "d.xml": "<a>x</a>",
  "a.rb": "# Words.\nclass A; end",
  "ruby": "-<require 'json'>--<.[1, 2].sum.to_json>-",
  "stall": "-<await new Promise((r) => setTimeout(r, 300)); console.log('ready'); for (;;);>-",
};

const EXPECTED = '4 no x ["a.rb"] A <p><strong>b</strong></p>\n<p><em>b</em></p>\n';

/**
 * Touches each large file, and each part that differs when Mucgly is not in a checkout.
 * `project` holds further files for the working folder.
 */
export async function exercise(
  mucgly: string[],
  env: Env,
  project: Tree = {},
  { sandboxFirst = true } = {},
): Promise<void> {
  using folder = new Folder({ ...FILES, ...project });
  const run = async (...args: string[]) =>
    (await succeed(folder, [...mucgly, ...args], { env }))[0];
  for (const flags of sandboxFirst ? [["--sandbox"], []] : [[], ["--sandbox"]]) {
    assert.equal(await run(...flags, "t"), EXPECTED);
    assert.equal(await run(...flags, "--lang", "ruby", "ruby"), "3");
  }
  await run("--rdoc", "--quiet", "--op", "site", "a.rb");
  assert.match(folder.read("site/A.html"), /<p>Words\./);

  const fails = async (flag: string, stdin: string, message: RegExp) => {
    const { code, stdout, stderr } = await folder.exec([...mucgly, flag], { env, stdin });
    assert.match(stdout + stderr, message);
    assert.equal(code, 1);
  };
  await fails("--sandbox", "-<Deno.readFileSync('t')>-", /^<STDIN>:1:\d+: error: Requires read/);
  await fails("--typecheck", '-<."a".b>-', /does not exist/);
  assert.equal((await folder.exec([...mucgly, "t", "-o", "o", "--check"], { env })).code, 3);
  // Windows cannot send a signal.
  if (Deno.build.os !== "windows") {
    await interrupt(folder.spawn([...mucgly, "stall", "-o", "o"], env));
  }
}

/** With an empty cache, fetches each large file after another download in the same process. */
export async function withFewPermissions(mucgly: string[]): Promise<void> {
  const api = '-<.Mucgly.api("a.rb")["classes"][0]["name"]>-';
  for (const [args, expected] of [[["t"], EXPECTED], [["--lang=ruby", "api"], "A"]] as const) {
    using folder = new Folder({ ...FILES, api });
    const env = { DENO_DIR: folder.at("cache") };
    assert.equal((await succeed(folder, [...mucgly, ...args], { env }))[0], expected);
  }
}

async function interrupt(child: Deno.ChildProcess): Promise<void> {
  const log = listen(child.stderr);
  await until("the template", () => log.text.includes("ready"));
  child.kill("SIGTERM");
  await Promise.all([log.ended, child.stdin.close(), child.stdout.cancel()]);
  assert.deepEqual([(await child.status).code, /SIGTERM/.test(log.text)], [143, true]);
}
