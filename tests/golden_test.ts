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
import { AS_EXECUTABLE, bytesOf, command, OUTSIDE, readTree, ROOT } from "./support/cli.ts";
import { Folder } from "./support/shared_cli.ts";
import { PATHS } from "./support/paths.ts";

const GOLDEN = join(ROOT, "tests", "golden");
const SANDBOX = ["--allow-read=.", "--allow-write=."];

/** One character per byte, so that a difference shows as text. */
function shown(tree: Record<string, Uint8Array>): Record<string, string> {
  return Object.fromEntries(
    Object.entries(tree).map(([name, bytes]) => [name, Buffer.from(bytes).toString("latin1")]),
  );
}

/** `how` is the words of a command, or the name of a path to force. */
async function changesMadeBy(
  name: string,
  how: string[] | string,
): Promise<Record<string, string>> {
  const { args, env, status = 0 } = settingsOf(name);
  const { STDIN: stdin, ...files } = readTree(join(GOLDEN, name, "input"));
  using folder = new Folder(files);
  const result =
    await (typeof how === "string"
      ? folder.mucgly(args, { stdin, env, path: how })
      : folder.exec([...how, ...args], { stdin, env }));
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
  const wanted = () => existsSync(expected) ? shown(readTree(expected)) : {};
  const title = name.startsWith("ruby_") ? "Ruby golden" : "golden";
  for (const [how, words] of Object.entries(commands)) {
    const options = how ? OUTSIDE : {};
    Deno.test(`${title}${how}: ${name}`, options, async () => {
      const changes = await changesMadeBy(name, words);
      if (Deno.env.get("MUCGLY_BLESS") && how === "") bless(expected, changes);
      assert.deepEqual(changes, wanted());
    });
    if (settingsOf(name).sandbox === false) continue;
    Deno.test(`${title}${how} in the sandbox: ${name}`, options, async () => {
      assert.deepEqual(await changesMadeBy(name, [...words, ...SANDBOX]), wanted());
    });
  }
  for (const [path, { neverQuick }] of Object.entries(named ? {} : PATHS)) {
    if (settingsOf(name).notOn?.includes(path) || neverQuick && name.startsWith("ruby_")) continue;
    Deno.test(`${title} on the path ${path}: ${name}`, async () => {
      assert.deepEqual(await changesMadeBy(name, path), wanted());
    });
  }
}
