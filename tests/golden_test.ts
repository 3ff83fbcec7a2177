/**
 * Each folder in golden/ is one case. `deno task test` runs the case from the source, on each path
 * that src/base/forced_path.ts can force, and in the sandbox. `deno task test:tools` runs it from
 * the build, and again with the build made to act as an executable. That task also runs Ruby's
 * cases in the sandbox, because each of them starts Ruby anew. A folder holds:
 *
 *     case.json   {"args": [...]}, and perhaps "env", "status", or "sandbox": false;
 *                 "notOn" lists the paths that it is not meant for
 *     input/      the files that it starts with; STDIN is its standard input
 *     expected/   the files that it makes or changes; STDOUT and STDERR, unless they are empty
 *
 * MUCGLY_COMMAND names another command to test, such as an executable; MUCGLY_NO_RUBY=1 says that
 * it lacks Ruby. `MUCGLY_BLESS=1 deno task test tests/golden_test.ts` writes the expected files:
 * read the diff before committing it.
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

/** One way to run a case: by the words of a `program`, with more `flags`, or on a forced `path`. */
interface Way {
  program?: string[];
  flags?: string[];
  path?: string;
}

async function changesMadeBy(
  name: string,
  { program, flags = [], path }: Way,
): Promise<Record<string, string>> {
  const { args, env, status = 0 } = settingsOf(name);
  const { STDIN: stdin, ...files } = readTree(join(GOLDEN, name, "input"));
  using folder = new Folder(files);
  const result = program
    ? await folder.exec([...program, ...flags, ...args], { stdin, env })
    : await folder.mucgly([...flags, ...args], { stdin, env, path });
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

const WAYS: Record<string, Way> = { "": {}, " in the sandbox": { flags: SANDBOX } };
const testsCheckout = !Deno.env.get("MUCGLY_COMMAND");
if (testsCheckout) {
  WAYS[" from the build"] = { program: command() };
  WAYS[" as an executable"] = { program: AS_EXECUTABLE };
  WAYS[" as an executable in the sandbox"] = { program: AS_EXECUTABLE, flags: SANDBOX };
  for (const path in PATHS) WAYS[` on the path ${path}`] = { path };
}

const names = [...Deno.readDirSync(GOLDEN)].map((entry) => entry.name).sort()
  .filter((name) => !(Deno.env.get("MUCGLY_NO_RUBY") && name.startsWith("ruby_")));
assert(names.length > 0, "There are no golden cases");

for (const name of names) {
  const expected = join(GOLDEN, name, "expected");
  const wanted = () => existsSync(expected) ? shown(readTree(expected)) : {};
  const { sandbox = true, notOn = [] } = settingsOf(name);
  const isRuby = name.startsWith("ruby_");
  for (const [how, way] of Object.entries(WAYS)) {
    if (way.flags === SANDBOX && !sandbox) continue;
    if (notOn.includes(way.path) || isRuby && PATHS[way.path]?.neverQuick) continue;
    const title = `${isRuby ? "Ruby golden" : "golden"}${how}: ${name}`;
    const isSlow = way.program || testsCheckout && isRuby && way.flags === SANDBOX;
    Deno.test(title, isSlow ? OUTSIDE : {}, async () => {
      const changes = await changesMadeBy(name, way);
      if (Deno.env.get("MUCGLY_BLESS") && how === "") bless(expected, changes);
      assert.deepEqual(changes, wanted());
    });
  }
}
