/**
 * Decides which tests run where. `deno task test:tools` runs those whose options have `outside`:
 * they use other programs or an older release, or test how Mucgly is installed. `deno task test`
 * runs the others.
 */
import { readdirSync } from "node:fs";

const wantsOutside = Deno.env.get("MUCGLY_TESTS") === "tools";
let share = { index: 0, count: 1 };
let seen = 0;

Deno.test = new Proxy(Deno.test, {
  apply(test, _, args) {
    if (args.some((argument) => argument?.outside === true) !== wantsOutside) return;
    if (seen++ % share.count === share.index) test(...args);
  },
});

/**
 * Loads every test file, and keeps one test in every `count`, beginning with the one at `index`.
 * Deno would give each file a thread of its own, which would load Mucgly, Ruby and TypeScript anew.
 */
export async function loadShare(index: number, count: number): Promise<void> {
  share = { index, count };
  const tests = new URL("../", import.meta.url);
  for (const name of readdirSync(tests, { recursive: true }).sort()) {
    if (name.endsWith("_test.ts")) await import(new URL(name, tests).href);
  }
}
