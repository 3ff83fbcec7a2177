/** Installs the libraries that get bundled, at the versions in deno.lock, and lists their licences. */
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
  // Deno would leave a name linked to the version that was installed before.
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

/** The licence of each package that one of the bundled files at `paths` belongs to. */
export function licencesOf(paths: readonly string[]): string {
  const folders = paths.flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []);
  const licences = [...new Set(folders)].map((folder) => licenceIn(join(ROOT, folder))).sort();
  return ["The build holds these libraries.", ...licences].join(`\n\n${"-".repeat(80)}\n\n`) + "\n";
}

/** A package that ships no text of its licence is listed with the licence's name and its author. */
function licenceIn(folder: string): string {
  const read = (name: string) => readFileSync(join(folder, name), "utf8").trim();
  const { name, version, license, author } = JSON.parse(read("package.json"));
  const texts = readdirSync(folder).filter((file) => /^(?:licen[cs]e|notice)/i.test(file)).map(
    read,
  );
  if (texts.length === 0 && author) texts.push(`By ${author.name ?? author}`);
  return [`${name} ${version} (${license})`, ...texts].join("\n\n");
}
