/**
 * Each folder in golden/ is one run, made once plainly and once in the sandbox:
 *
 *     case.json   {"args": [...]}, and perhaps "env", "status", or "sandbox": false
 *     input/      the files that it starts with; STDIN is its standard input
 *     expected/   the files that it makes or changes; STDOUT and STDERR, unless they are empty
 *
 * MUCGLY_COMMAND names another command to test, such as an executable. With MUCGLY_BLESS=1 the
 * expected files are written, not compared: read the diff before committing it.
 */
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { existsSync, mkdirSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { bytesOf, Folder, readTree, ROOT } from "./support/cli.ts";

const GOLDEN = join(ROOT, "tests", "golden");
const SANDBOX = ["--allow-read=.", "--allow-write=."];

/** One character per byte, so that a difference shows as text. */
function shown(tree: Record<string, Uint8Array>): Record<string, string> {
  return Object.fromEntries(
    Object.entries(tree).map(([name, bytes]) => [name, Buffer.from(bytes).toString("latin1")]),
  );
}

async function changesMadeBy(name: string, flags: string[]): Promise<Record<string, string>> {
  const { args, env, status = 0 } = settingsOf(name);
  const { STDIN: stdin, ...files } = readTree(join(GOLDEN, name, "input"));
  using folder = new Folder(files);
  const result = await folder.mucgly([...flags, ...args], { stdin, env });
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

for (const name of [...Deno.readDirSync(GOLDEN)].map((entry) => entry.name).sort()) {
  const expected = join(GOLDEN, name, "expected");
  const wanted = () => existsSync(expected) ? shown(readTree(expected)) : {};
  // An executable without Ruby is tested with the filter /^golden/.
  const title = name.startsWith("ruby_") ? "Ruby golden" : "golden";
  Deno.test(`${title}: ${name}`, async () => {
    const changes = await changesMadeBy(name, []);
    if (Deno.env.get("MUCGLY_BLESS")) bless(expected, changes);
    assert.deepEqual(changes, wanted());
  });
  if (settingsOf(name).sandbox === false) continue;
  Deno.test(`${title} in the sandbox: ${name}`, async () => {
    assert.deepEqual(await changesMadeBy(name, SANDBOX), wanted());
  });
}
