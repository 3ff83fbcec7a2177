/** Installs Mucgly in each way that users do, and uses it from outside the checkout. */
import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import { dirname, join } from "node:path";
import { Folder, listen, ROOT, type RunOptions, until } from "../tests/support/cli.ts";
import { Registry } from "./smoke/registry.ts";

const DENO = Deno.execPath();
type Env = Record<string, string>;

/** Runs a command that must succeed; gives its output and its messages. */
async function succeed(
  folder: Folder,
  words: string[],
  options?: RunOptions,
): Promise<[string, string]> {
  const { code, stdout, stderr } = await folder.exec(words, options);
  assert.equal(code, 0, `${words.join(" ")}\n${stderr}`);
  return [stdout, stderr];
}

/** Touches each part that is loaded late, or that differs when Mucgly is not in a checkout. */
async function exercise(mucgly: string[], env: Env): Promise<void> {
  using folder = new Folder({
    "t": "-<:source h.ts>--<say(2)>- -<.Mucgly.load('d.yaml').a>- -<.Mucgly.rdoc('*b*')>-",
    "h.ts": 'import { k } from "./k.ts";\nexport function say(n: number) { Mucgly.write(n * k) }',
    "k.ts": "export const k: number = 2;",
    "d.yaml": "a: no",
    "ruby": "-<require 'json'>--<.[1, 2].sum.to_json>-",
    "stall": "-<await new Promise((r) => setTimeout(r, 300)); console.log('ready'); for (;;);>-",
  });
  const run = async (...args: string[]) =>
    (await succeed(folder, [...mucgly, ...args], { env }))[0];
  for (const flags of [[], ["--sandbox"]]) {
    assert.equal(await run(...flags, "t"), "4 no <p><strong>b</strong></p>\n");
    assert.equal(await run(...flags, "--lang", "ruby", "ruby"), "3");
  }
  const denied = await folder.exec([...mucgly, "--sandbox"], {
    env,
    stdin: "-<Deno.readFileSync('t')>-",
  });
  assert.match(denied.stderr, /^<STDIN>:1:\d+: error: Requires read access/);
  assert.equal(denied.code, 1);
  assert.equal((await folder.exec([...mucgly, "t", "-o", "o", "--check"], { env })).code, 3);

  const child = folder.spawn([...mucgly, "stall", "-o", "o"], env);
  const log = listen(child.stderr);
  await until("the template", () => log.text.includes("ready"));
  child.kill("SIGTERM");
  await Promise.all([log.ended, child.stdin.close(), child.stdout.cancel()]);
  assert.deepEqual([(await child.status).code, /SIGTERM/.test(log.text)], [143, true]);
}

async function fromJsr(): Promise<void> {
  await using registry = new Registry();
  using folder = new Folder({
    "use.ts": `import { expand, type Mucgly } from "jsr:@mucgly/cli";
      import { render } from "jsr:@mucgly/cli/rdoc";
      const member: keyof Mucgly = "write";
      console.log(await expand("-<const f = (n: number) => n>--<.f(1)>-"), render("a").trim(), member);`,
  });
  const env = { JSR_URL: registry.url, DENO_DIR: folder.at("cache") };
  const publish = [DENO, "publish", "--allow-dirty", "--config", join(ROOT, "deno.json")];
  const [, report] = await succeed(folder, [...publish, "--dry-run"]);
  // Imports that cannot be analysed are meant: the user's own, and Ruby, which must not be fetched.
  assert.doesNotMatch(report, /(?:warning|error)\[(?!unanalyzable-dynamic-import)/);
  await succeed(folder, [...publish, "--token", "none"], { env: { JSR_URL: registry.url } });
  assert.deepEqual(
    Object.keys(registry.files).filter((name) => !name.startsWith("src/")),
    ["LICENSE", "README.md", "deno.json", "main.ts", "mod.ts"],
  );

  assert.equal(
    (await succeed(folder, [DENO, "run", "--check", "use.ts"], { env }))[0],
    "1 <p>a</p> write\n",
  );
  assert(!folder.list().some((path) => path.includes("@ruby")), "JavaScript alone fetched Ruby");
  await exercise([DENO, "run", "-q", "-A", "jsr:@mucgly/cli"], env);
  await succeed(folder, [
    DENO,
    "install",
    "-g",
    "-A",
    "-n",
    "mucgly",
    "--root",
    ".",
    "jsr:@mucgly/cli",
  ], { env });
  const PATH = `${dirname(DENO)}:${Deno.env.get("PATH")}`;
  await exercise([folder.at("bin/mucgly")], { ...env, PATH });
}

async function fromNpm(): Promise<void> {
  using folder = new Folder();
  const [tarball] = await succeed(folder, ["npm", "pack", "--silent", ROOT]);
  const { files } = JSON.parse(Deno.readTextFileSync(join(ROOT, "package.json")));
  for (const name of [...files, "package.json"]) {
    cpSync(join(ROOT, name), folder.at(`repository/${name}`), { recursive: true });
  }
  const commit =
    "git init -q && git add . && git -c user.name=test -c user.email=test commit -qm test";
  await succeed(folder, ["sh", "-c", `cd repository && ${commit}`]);

  // Only Node is on the path.
  const [node] = await succeed(folder, ["node", "-p", "process.execPath"]);
  folder.link("path/node", node.trim());
  const sources = { tarball: `./${tarball.trim()}`, git: `git+file://${folder.at("repository")}` };
  for (const [prefix, source] of Object.entries(sources)) {
    await succeed(folder, ["npm", "install", "-g", "--prefix", prefix, source]);
    await exercise([folder.at(`${prefix}/bin/mucgly`)], { PATH: folder.at("path") });
  }
}

/** With Deno itself standing in for its runtime the result does not run, but holds the same files. */
async function executable(): Promise<void> {
  using folder = new Folder();
  const { imports } = JSON.parse(Deno.readTextFileSync(join(ROOT, "deno.json")));
  const forDevelopment = ["eta", "fast-check", "markdown-it"];
  for (const flags of [[], ["--ruby"]]) {
    const compile = [
      DENO,
      "run",
      "-A",
      join(ROOT, "scripts/compile.ts"),
      "--target",
      "host",
      "--out",
      ".",
    ];
    const [, listing] = await succeed(folder, [...compile, ...flags], {
      env: { DENORT_BIN: DENO },
    });
    for (const name of Object.keys(imports)) {
      assert.equal(
        listing.includes(` ${name}/`),
        !forDevelopment.includes(name),
        `${name}\n${listing}`,
      );
    }
    assert.equal(listing.includes("wasm-wasi"), flags.length > 0, listing);
    assert.doesNotMatch(listing, /tests|scripts|docs/);
  }
  await succeed(folder, ["sh", "-c", "sha256sum --check *.sha256"]);
}

const checks = { jsr: fromJsr, npm: fromNpm, executable };
for (const [name, check] of Object.entries(checks)) {
  if (Deno.args.length > 0 && !Deno.args.includes(name)) continue;
  await check();
  console.log(`${name}: ok`);
}
