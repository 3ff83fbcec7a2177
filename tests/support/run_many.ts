/**
 * Runs many command lines from the source in one process, each in its own folder, which a test's
 * own process cannot change to. Its argument names the path to force. It reads the runs as JSON,
 * and prints their results as JSON. Bytes travel as arrays of numbers.
 */
import { format } from "node:util";
import { main } from "../../src/cli/main.ts";
import { onPath } from "./paths.ts";

const [path] = Deno.args;
const { exit } = Deno;
const print = Deno.stdout.writeSync.bind(Deno.stdout);

async function run({ folder, args, env = {}, stdin }) {
  const result = { code: -1, stdout: [], stderr: [] };
  for (const name of ["stdout", "stderr"]) {
    Deno[name].writeSync = (bytes) => (result[name] = [...result[name], ...bytes], bytes.length);
  }
  Deno.stdin.readSync = (into) => {
    const chunk = stdin.splice(0, into.length);
    into.set(chunk);
    return chunk.length || null;
  };
  console.error = (...values) =>
    Deno.stderr.writeSync(new TextEncoder().encode(`${format(...values)}\n`));
  Object.defineProperty(Deno, "args", { value: args, configurable: true });
  Deno.exit = (code) => result.code = code;
  Deno.chdir(folder);
  for (const [name, value] of Object.entries(env)) Deno.env.set(name, value);
  await onPath(path, () => main(import.meta.resolve("../../main.ts")));
  for (const name of Object.keys(env)) Deno.env.delete(name);
  return result;
}

// Not awaited: a run may wait for the event loop to be idle, which a top-level await prevents.
new Response(Deno.stdin.readable).json().then(async (runs) => {
  const results = [];
  for (const one of runs) results.push(await run(one));
  const json = new TextEncoder().encode(JSON.stringify(results));
  for (let at = 0; at < json.length;) at += print(json.subarray(at));
  exit(0);
});
