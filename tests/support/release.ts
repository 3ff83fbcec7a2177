/** Release 1.0, from the repository's history, to hold today's code against. */
import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync } from "node:fs";
import { fileURLToPath } from "node:url";

const COMMIT = "5b88470";
const cwd = fileURLToPath(new URL("../../", import.meta.url));

/** Test options that skip a test in a copy without history, except in CI, which must have it. */
export function needsRelease(): { ignore: boolean } {
  const found = spawnSync("git", ["cat-file", "-e", `${COMMIT}^{commit}`], { cwd }).status === 0;
  return { ignore: !found && !Deno.env.get("CI") };
}

/** Writes its files into `folder`, and returns the real path of that. */
export function extractRelease(folder: string): string {
  mkdirSync(folder, { recursive: true });
  const input = execFileSync("git", ["archive", COMMIT], { cwd, maxBuffer: Infinity });
  execFileSync("tar", ["-xf", "-"], { input, cwd: folder });
  return Deno.realPathSync(folder);
}
