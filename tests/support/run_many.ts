/**
 * Runs one command line after another from the source, each in its own folder, which a test's own
 * process cannot change to. Each request and each result is a line of JSON, with bytes in base64.
 */
import { Buffer } from "node:buffer";
import { format } from "node:util";
import { main } from "../../src/cli/main.ts";
import { writeAll } from "../../src/files/os.ts";
import { onPath } from "./paths.ts";

const { exit } = Deno;
const read = Deno.stdin.readSync.bind(Deno.stdin);
const replies = { writeSync: Deno.stdout.writeSync.bind(Deno.stdout) };

async function run({ folder, args, env = {}, stdin, path }) {
  const [written, result] = [{ stdout: [], stderr: [] }, { code: -1 }];
  for (const name in written) {
    Deno[name].writeSync = (bytes) => (written[name].push(Buffer.from(bytes)), bytes.length);
  }
  let unread = Buffer.from(stdin, "base64");
  Deno.stdin.readSync = (into) => {
    const length = unread.copy(into);
    unread = unread.subarray(length);
    return length || null;
  };
  console.error = (...values) => Deno.stderr.writeSync(Buffer.from(`${format(...values)}\n`));
  Object.defineProperty(Deno, "args", { value: args, configurable: true });
  Deno.exit = (code) => result.code = code;
  Deno.chdir(folder);
  const before = Object.keys(env).map((name) => [name, Deno.env.get(name)]);
  for (const [name, value] of Object.entries(env)) Deno.env.set(name, value);
  await onPath(path, () => main(import.meta.resolve("../../main.ts")));
  for (const [name, value] of before) {
    if (value === undefined) Deno.env.delete(name);
    else Deno.env.set(name, value);
  }
  // The test is about to remove the folder.
  Deno.chdir(import.meta.dirname);
  for (const name in written) result[name] = Buffer.concat(written[name]).toString("base64");
  return result;
}

/** The read blocks, because a run takes a pending read for work that its macros have left behind. */
function nextRequest() {
  const chunk = Buffer.alloc(65536);
  const parts = [];
  do parts.push(Buffer.from(chunk.subarray(0, read(chunk) ?? exit(0)))); while (
    parts.at(-1).at(-1) !== 10
  );
  return JSON.parse(Buffer.concat(parts).toString());
}

async function serve() {
  for (;;) writeAll(replies, Buffer.from(`${JSON.stringify(await run(nextRequest()))}\n`));
}

// Not awaited: a run may wait for the event loop to be idle, which a top-level await prevents.
serve();
