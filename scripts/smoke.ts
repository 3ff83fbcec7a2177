/**
 * Installs Mucgly in each way that users do, and uses it from outside the checkout:
 * `deno task smoke [checkout] [jsr] [npm] [executable]`. With `named`, it tries MUCGLY_COMMAND instead.
 */
import { command, Folder } from "../tests/support/cli.ts";
import { executable } from "./smoke/executable.ts";
import { exercise } from "./smoke/exercise.ts";
import { fromJsr } from "./smoke/jsr.ts";
import { fromNpm } from "./smoke/npm.ts";

/** With a cold cache, and first without the sandbox, so that each package comes as it is needed. */
async function fromCheckout(): Promise<void> {
  using cache = new Folder();
  await exercise(command(), { DENO_DIR: cache.path }, {}, { sandboxFirst: false });
}

const checks: Record<string, () => Promise<void>> = {
  checkout: fromCheckout,
  jsr: fromJsr,
  npm: fromNpm,
  executable,
  named: () => exercise(command(), {}),
};

for (const name of Deno.args.length > 0 ? Deno.args : ["checkout", "jsr", "npm", "executable"]) {
  const check = checks[name];
  if (!check) throw new Error(`The checks are ${Object.keys(checks).join(", ")}`);
  await check();
  console.log(`${name}: ok`);
}
