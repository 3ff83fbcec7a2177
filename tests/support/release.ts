/** The releases, from the repository's history, to hold today's code against. */
import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, mkdirSync } from "node:fs";
import { fileURLToPath } from "node:url";

const COMMITS = { "1.0": "5b88470", "1.1": "c0bb299" };
const cwd = fileURLToPath(new URL("../../", import.meta.url));

export type Release = keyof typeof COMMITS;

/** Test options that skip a test in a copy without history, except in CI, which must have it. */
export function needsRelease(release: Release = "1.0") {
  const commit = `${COMMITS[release]}^{commit}`;
  const found = spawnSync("git", ["cat-file", "-e", commit], { cwd }).status === 0;
  return { outside: true, ignore: !found && !Deno.env.get("CI") };
}

/** Writes the files of a release into `folder`, and returns the real path of that. */
export function extractRelease(folder: string, release: Release = "1.0"): string {
  mkdirSync(folder, { recursive: true });
  const input = execFileSync("git", ["archive", COMMITS[release]], { cwd, maxBuffer: Infinity });
  execFileSync("tar", ["-xf", "-"], { input, cwd: folder });
  return Deno.realPathSync(folder);
}

/**
 * A copy of a release that all tests share, and none may change. It is kept in dist/, because Deno
 * would compile a copy at a new path all over again.
 */
export function releaseFolder(release: Release = "1.0"): string {
  const folder = `${cwd}dist/releases/${COMMITS[release]}`;
  if (!existsSync(folder)) {
    const fresh = extractRelease(`${folder}-${crypto.randomUUID()}`, release);
    try {
      Deno.renameSync(fresh, folder);
    } catch {
      // A test that runs beside this one was first.
      Deno.removeSync(fresh, { recursive: true });
    }
  }
  return Deno.realPathSync(folder);
}
