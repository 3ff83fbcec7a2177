/**
 * Adds to deno.lock what the source and the build now import: `deno task lock`. To update every
 * package, delete the file first. Only the build reads the lockfile, because a run with one would
 * download all that it lists.
 */
import { execFileSync } from "node:child_process";
import { packagesInSource } from "./build/libraries.ts";
import { ROOT } from "./build/places.ts";

const flags = ["--no-config", "--node-modules-dir=none", "--lock=deno.lock", "--frozen=false"];
execFileSync(Deno.execPath(), ["cache", ...flags, "scripts/build.ts", ...packagesInSource()], {
  cwd: ROOT,
  env: { ...Deno.env.toObject(), DENO_NO_PACKAGE_JSON: "1" },
  stdio: "inherit",
});
