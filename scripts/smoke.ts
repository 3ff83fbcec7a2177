/**
 * Installs Mucgly in each way that users do, and uses it from outside the checkout:
 * `deno task smoke [checkout] [jsr] [npm] [executable] [versions]`. With `named`, it tries MUCGLY_COMMAND instead.
 */
import { join } from "node:path";
import { command, Folder, fromSource, ROOT } from "../tests/support/cli.ts";
import { executable } from "./smoke/executable.ts";
import { exercise, PATH_WITH_DENO, succeed, withFewPermissions } from "./smoke/exercise.ts";
import { fromJsr } from "./smoke/jsr.ts";
import { fromNpm } from "./smoke/npm.ts";
import { denoVersions } from "./smoke/versions.ts";

/** Runs the source, and then the command that `deno task install` makes, each with an empty cache. */
async function fromCheckout(): Promise<void> {
  using first = new Folder(), second = new Folder(), root = new Folder();
  await exercise(fromSource(), { DENO_DIR: first.path }, {}, { sandboxFirst: false });
  for (const start of [fromSource, command]) await withFewPermissions(start(["--allow-read"]));
  const install = [Deno.execPath(), "task", "--config", join(ROOT, "deno.json"), "install"];
  await succeed(root, install, { env: { DENO_INSTALL_ROOT: root.path } });
  const env = { DENO_DIR: second.path, PATH: PATH_WITH_DENO };
  await exercise([root.at("bin/mucgly")], env, { "package.json": "{}" });
}

const checks: Record<string, () => Promise<void>> = {
  checkout: fromCheckout,
  jsr: fromJsr,
  npm: fromNpm,
  executable,
  versions: denoVersions,
  named: () => exercise(command(), {}),
};

const usual = Object.keys(checks).filter((name) => name !== "named");
for (const name of Deno.args.length > 0 ? Deno.args : usual) {
  const check = checks[name];
  if (!check) throw new Error(`The checks are ${Object.keys(checks).join(", ")}`);
  await check();
  console.log(`${name}: ok`);
}
