/** Installs the libraries that get bundled, at the versions in deno.lock. */
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { LIBRARIES, ROOT } from "./places.ts";

/** Each package that the source names, as `npm:name@version`. */
export function packagesInSource(): string[] {
  const folder = join(ROOT, "src");
  const named = readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((path) => path.endsWith(".ts"))
    .flatMap((path) => [
      ...readFileSync(join(folder, path), "utf8").matchAll(/ from "(npm:@?[^@"]+@[^/"]+)/g),
    ]);
  return [...new Set(named.map(([, specifier]) => specifier!))].sort();
}

export function installLibraries(): void {
  // When a version changes, the folder is made anew. Deno would keep its link to the old version.
  const [wanted, note] = [packagesInSource(), join(LIBRARIES, "installed.txt")];
  if (!existsSync(note) || readFileSync(note, "utf8") !== `${wanted}`) {
    rmSync(LIBRARIES, { recursive: true, force: true });
  }
  mkdirSync(LIBRARIES, { recursive: true });
  writeFileSync(note, `${wanted}`);
  writeFileSync(join(LIBRARIES, "deno.json"), "{}");
  const flags = ["--quiet", "--node-modules-dir=auto", `--lock=${join(ROOT, "deno.lock")}`];
  try {
    execFileSync(Deno.execPath(), ["cache", ...flags, "--frozen", ...wanted], {
      cwd: LIBRARIES,
    });
  } catch (cause) {
    throw new Error("Cannot install the libraries. After adding one, run: deno task lock", {
      cause,
    });
  }
}
