/**
 * Installs Mucgly in each way that users do, and uses it from outside the checkout:
 * `deno task smoke [jsr] [npm] [executable]`. With `named`, it tries MUCGLY_COMMAND instead.
 */
import { command } from "../tests/support/cli.ts";
import { executable } from "./smoke/executable.ts";
import { exercise } from "./smoke/exercise.ts";
import { fromJsr } from "./smoke/jsr.ts";
import { fromNpm } from "./smoke/npm.ts";

const checks: Record<string, () => Promise<void>> = {
  jsr: fromJsr,
  npm: fromNpm,
  executable,
  named: () => exercise(command(), {}),
};

for (const name of Deno.args.length > 0 ? Deno.args : ["jsr", "npm", "executable"]) {
  const check = checks[name];
  if (!check) throw new Error(`The checks are ${Object.keys(checks).join(", ")}`);
  await check();
  console.log(`${name}: ok`);
}
