/** The releases, from the repository's history, to hold today's code against. */
import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync } from "node:fs";
import { fileURLToPath } from "node:url";

const COMMITS = { "1.0": "5b88470", "1.1": "c0bb299" };
const cwd = fileURLToPath(new URL("../../", import.meta.url));

export type Release = keyof typeof COMMITS;

/** Test options that skip a test in a copy without history, except in CI, which must have it. */
export function needsRelease(release: Release = "1.0"): { ignore: boolean } {
  const commit = `${COMMITS[release]}^{commit}`;
  const found = spawnSync("git", ["cat-file", "-e", commit], { cwd }).status === 0;
  return { ignore: !found && !Deno.env.get("CI") };
}

/** Writes the files of a release into `folder`, and returns the real path of that. */
export function extractRelease(folder: string, release: Release = "1.0"): string {
  mkdirSync(folder, { recursive: true });
  const input = execFileSync("git", ["archive", COMMITS[release]], { cwd, maxBuffer: Infinity });
  execFileSync("tar", ["-xf", "-"], { input, cwd: folder });
  return Deno.realPathSync(folder);
}
