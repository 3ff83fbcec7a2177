/**
 * Each folder in golden/ is one run, made plainly and in the sandbox, each also with the branches
 * of an executable taken, and then on each of the paths that src/base/forced_path.ts can force:
 *
 *     case.json   {"args": [...]}, and perhaps "env", "status", or "sandbox": false;
 *                 "notOn" lists the paths that it is not meant for
 *     input/      the files that it starts with; STDIN is its standard input
 *     expected/   the files that it makes or changes; STDOUT and STDERR, unless they are empty
 *
 * MUCGLY_COMMAND names another command to test, such as an executable; MUCGLY_NO_RUBY=1 says that
 * it lacks Ruby. With MUCGLY_BLESS=1 the expected files are written, not compared: read the diff
 * before committing it.
 */
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { existsSync, mkdirSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { AS_EXECUTABLE, bytesOf, command, Folder, OUTSIDE, readTree, ROOT } from "./support/cli.ts";
import { PATHS } from "./support/paths.ts";

const GOLDEN = join(ROOT, "tests", "golden");
const SANDBOX = ["--allow-read=.", "--allow-write=."];

/** One character per byte, so that a difference shows as text. */
function shown(tree: Record<string, Uint8Array>): Record<string, string> {
  return Object.fromEntries(
    Object.entries(tree).map(([name, bytes]) => [name, Buffer.from(bytes).toString("latin1")]),
  );
}

/** A folder with the files that a case starts with, and all else that its run needs. */
function startOf(name: string) {
  const { STDIN: stdin = new Uint8Array(), ...files } = readTree(join(GOLDEN, name, "input"));
  return { status: 0, ...settingsOf(name), name, stdin, files, folder: new Folder(files) };
}

async function changesMadeBy(name: string, words: string[]): Promise<Record<string, string>> {
  const start = startOf(name);
  using folder = start.folder;
  return changesSince(start, await folder.exec([...words, ...start.args], start));
}

function changesSince({ status, files, folder }, result): Record<string, string> {
  assert.equal(result.code, status, result.stderr);
  const before: Record<string, string> = { STDOUT: "", STDERR: "", ...shown(files) };
  const streams = { STDOUT: result.bytes, STDERR: bytesOf(result.stderr) };
  const after = shown({ ...readTree(folder.path), ...streams });
  assert.deepEqual(Object.keys(before).filter((path) => !(path in after)), []);
  return Object.fromEntries(Object.entries(after).filter(([path, text]) => text !== before[path]));
}

function settingsOf(name: string) {
  return JSON.parse(Deno.readTextFileSync(join(GOLDEN, name, "case.json")));
}

function wanted(name: string): Record<string, string> {
  const expected = join(GOLDEN, name, "expected");
  return existsSync(expected) ? shown(readTree(expected)) : {};
}

function bless(expected: string, changes: Record<string, string>): void {
  rmSync(expected, { recursive: true, force: true });
  for (const [path, text] of Object.entries(changes)) {
    mkdirSync(dirname(join(expected, path)), { recursive: true });
    Deno.writeFileSync(join(expected, path), Buffer.from(text, "latin1"));
  }
}

const named = Deno.env.get("MUCGLY_COMMAND");
const commands = { "": command(), ...!named && { " as an executable": AS_EXECUTABLE } };
const names = [...Deno.readDirSync(GOLDEN)].map((entry) => entry.name).sort()
  .filter((name) => !(Deno.env.get("MUCGLY_NO_RUBY") && name.startsWith("ruby_")));
assert(names.length > 0, "There are no golden cases");

for (const name of names) {
  const expected = join(GOLDEN, name, "expected");
  const title = name.startsWith("ruby_") ? "Ruby golden" : "golden";
  for (const [how, words] of Object.entries(commands)) {
    const options = how ? OUTSIDE : {};
    Deno.test(`${title}${how}: ${name}`, options, async () => {
      const changes = await changesMadeBy(name, words);
      if (Deno.env.get("MUCGLY_BLESS") && how === "") bless(expected, changes);
      assert.deepEqual(changes, wanted(name));
    });
    if (settingsOf(name).sandbox === false) continue;
    Deno.test(`${title}${how} in the sandbox: ${name}`, options, async () => {
      assert.deepEqual(await changesMadeBy(name, [...words, ...SANDBOX]), wanted(name));
    });
  }
}

for (const [path, { neverQuick }] of Object.entries(named ? {} : PATHS)) {
  Deno.test(`golden on the path ${path}`, async (t) => {
    const starts = names.filter((name) =>
      !settingsOf(name).notOn?.includes(path) && !(neverQuick && name.startsWith("ruby_"))
    ).map(startOf);
    using stack = new DisposableStack();
    for (const { folder } of starts) stack.use(folder);
    const runs = starts.map(({ folder, args, env, stdin }) => ({
      folder: folder.path,
      args,
      env,
      stdin: [...stdin],
    }));
    const words = [Deno.execPath(), "run", "-qA", join(ROOT, "tests/support/run_many.ts"), path];
    const all = await starts[0].folder.exec(words, { stdin: JSON.stringify(runs) });
    assert.deepEqual([all.code, all.stderr], [0, ""]);
    const results = JSON.parse(all.stdout);
    for (const [index, start] of starts.entries()) {
      const { code, stdout, stderr } = results[index];
      const result = {
        code,
        bytes: Uint8Array.from(stdout),
        stderr: Buffer.from(stderr).toString(),
      };
      await t.step(
        start.name,
        () => assert.deepEqual(changesSince(start, result), wanted(start.name)),
      );
    }
  });
}
