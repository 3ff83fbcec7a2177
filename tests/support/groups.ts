/**
 * Decides which tests run where. `deno task test:tools` runs those whose options have `outside`:
 * most of them use other programs or an older release, or test how Mucgly is installed.
 * `deno task test` runs the others. Both run the slow property tests, each with its own number of
 * inputs (runs.ts).
 */
import { readdirSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { IS_TOOLS_TASK } from "./runs.ts";

const register = Deno.test;
let take = (args) => register(...args);

Deno.test = new Proxy(register, {
  apply(_test, _this, args) {
    const has = (option: string) => args.some((argument) => argument?.[option] === true);
    if (has("outside") === IS_TOOLS_TASK || has("inBothTasks")) take(args);
  },
});

/**
 * Loads every test file, and keeps one test in every `count`, beginning with the one at `index`.
 * Otherwise Deno would give each file a thread of its own, and each would load Mucgly, Ruby and
 * TypeScript anew.
 */
export async function loadShare(index: number, count: number): Promise<void> {
  const all = [];
  take = (args) => all.push(args);
  const tests = pathToFileURL("tests/");
  for (const name of readdirSync(tests, { recursive: true }).sort()) {
    if (name.endsWith("_test.ts")) await import(new URL(name, tests).href);
  }
  const share = all.filter((_, at) => at % count === index);
  // Each thread starts at another place, so that they do not all reach the tests that wait at once.
  const start = Math.floor(share.length * index / count);
  for (const args of [...share.slice(start), ...share.slice(0, start)]) register(...args);
}
