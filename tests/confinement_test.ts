/** What the confined process refuses by its own means. All is aimed at files that the tests make. */
import assert from "node:assert/strict";
import { builtinModules } from "node:module";
import { pathToFileURL } from "node:url";
import { GLOBALS, NAVIGATOR, NODE_MODULES, PROCESS } from "../src/cli/sandbox/offer.ts";
import { AS_EXECUTABLE, command, Folder, mucgly, OUTSIDE, ROOT } from "./support/cli.ts";

const SECRET = "TOPSECRET";
const FILES = {
  "secret": SECRET,
  "secret.js": `export default "${SECRET}"`,
  "secret.json": `"${SECRET}"`,
};

/** In a template, `globalThis` holds its variables. */
const GLOBAL = "new Function('return this')()";

/** A real executable, if one is named. */
const EXECUTABLE = Deno.env.get("MUCGLY_COMMAND") ? command() : AS_EXECUTABLE;

async function keepingRead(code: string, ...flags: string[]) {
  const prelude = "const load = new Function('u', 'type', " +
    "'return import(u, type && { with: { type } })'); const at = (p) => import.meta.resolve(p);" +
    `const real = ${GLOBAL};`;
  using folder = new Folder({ ...FILES, "in/t": `-<${prelude}>--<.${code}>-` });
  return await folder.exec([...EXECUTABLE, ...flags, "in/t"], { env: { MUCGLY_KEEP_READ: "1" } });
}

Deno.test("confined: with the read permission kept, Deno itself would refuse nothing", {
  ...OUTSIDE,
  ignore: EXECUTABLE !== AS_EXECUTABLE,
}, async () => {
  assert.equal((await keepingRead("Deno.readTextFileSync('secret')", "--sandbox")).stdout, SECRET);
});

const POLLUTE = `(String.prototype.startsWith = Array.prototype.some = Set.prototype.has =
  Function.prototype.call = () => true)`;

for (
  const code of [
    "await load(at('../secret'), 'text')",
    "await load(at('../secret.js'))",
    "await load(at('../secret.json'), 'json')",
    "await load(`data:text/javascript,export { default } from '${at('../secret.js')}'`)",
    "await real.eval(`import('${at('../secret.js')}')`)",
    "await Promise.resolve(`import('${at('../secret.js')}')`).then(real.eval)",
    "await load('npm:acorn@8.19.0')",
    "await load('node:module')",
    "await load('node:process')",
    "await load('node:worker_threads')",
  ]
) {
  Deno.test(`confined: refuses ${code}`, OUTSIDE, async () => {
    const { code: status, stdout, stderr } = await keepingRead(code, "--sandbox");
    assert.match(stderr, /^in\/t:1:\d+: error: .*Cannot import ".*": the sandbox loads only/);
    assert.deepEqual([status, stdout], [1, ""]);
    assert.equal((await keepingRead(`typeof (${code})`)).stdout, "object");
  });
}

Deno.test(
  "confined: refuses Mucgly's own modules, and those in Deno's cache",
  OUTSIDE,
  async () => {
    const cached = (await import("npm:acorn@8.19.0"), import.meta.resolve("npm:acorn@8.19.0"));
    for (const url of [pathToFileURL(`${ROOT}src/base/builtin.ts`), cached]) {
      assert.match((await keepingRead(`await load('${url}')`, "--sandbox")).stderr, /loads only/);
    }
  },
);

Deno.test("confined: changed prototypes do not open the loader", OUTSIDE, async () => {
  const code = `await (async (url) => {
    const saved = [String.prototype.startsWith, Array.prototype.some, Set.prototype.has, Function.prototype.call];
    ${POLLUTE};
    const outcome = await load(url, 'text').then((m) => m.default, () => 'refused');
    [String.prototype.startsWith, Array.prototype.some, Set.prototype.has, Function.prototype.call] = saved;
    return outcome;
  })(at('../secret'))`;
  assert.equal((await keepingRead(code, "--sandbox")).stdout, "refused");
});

async function inSandbox(code: string): Promise<unknown> {
  const { stdout, stderr } = await mucgly(["--sandbox"], { stdin: `-<.JSON.stringify(${code})>-` });
  assert.equal(stderr, "");
  return JSON.parse(stdout);
}

Deno.test(
  "confined: the globals are those of the list, and all of them load",
  OUTSIDE,
  async () => {
    const names = (object: string) =>
      `Object.getOwnPropertyNames(${object}).filter((name) => (${object}[name], true)).sort()`;
    assert.deepEqual(await inSandbox(names(GLOBAL)), [...GLOBALS, "Worker"].sort());
    assert.deepEqual(await inSandbox(names("navigator")), NAVIGATOR.toSorted());
    // Windows has no `umask`, say, so a member may be missing. None may be extra.
    const members = await inSandbox("Object.getOwnPropertyNames(process)") as string[];
    assert.deepEqual(members.filter((name) => !PROCESS.includes(name)), []);
    assert.deepEqual(
      await inSandbox("[Object.getOwnPropertySymbols(Deno), 'kill' in Deno]"),
      [[], false],
    );
  },
);

Deno.test("confined: the node: modules are those of the list, by either way", OUTSIDE, async () => {
  const all = builtinModules.map((name) => name.replace("node:", ""));
  for (const get of ["import(`node:${name}`)", "process.getBuiltinModule(`node:${name}`)"]) {
    const loaded = await inSandbox(`(await Promise.all(${JSON.stringify(all)}.map(async (name) => {
      try { return await ${get} && name } catch (error) { if (!/does not offer/.test(error.message)) throw error }
    }))).filter(Boolean).sort()`);
    assert.deepEqual(loaded, [...NODE_MODULES, "module"].sort());
  }
  assert.deepEqual(
    await inSandbox("Object.keys(await import('node:module')).sort()"),
    ["builtinModules", "createRequire", "default", "isBuiltin"],
  );
});

Deno.test("confined: what is offered works", OUTSIDE, async () => {
  const code = `[
    (await import('node:crypto')).createHash('md5').update('').digest('hex').slice(0, 4),
    (await crypto.subtle.digest('SHA-1', new Uint8Array())).byteLength,
    (await import('node:zlib')).gunzipSync((await import('node:zlib')).gzipSync('z')) + '',
    await (await fetch('data:,d')).text(),
    await new Response(new Blob(['b']).stream()).text(),
    await (await import('node:timers/promises')).setTimeout(1, 't'),
    await new Promise((resolve) => process.nextTick(resolve, 'n')),
    (await import('node:util')).format('%d', 1),
    structuredClone(new URL('a:b').protocol),
    process.stdout.write(''),
  ]`;
  assert.deepEqual(await inSandbox(code), ["d41d", 20, "z", "d", "b", "t", "n", "1", "a:", true]);
  const { stderr } = await mucgly(["--sandbox"], { stdin: "-<console.table([7])>-" });
  assert.match(stderr, /│ 7 +│/);
});
