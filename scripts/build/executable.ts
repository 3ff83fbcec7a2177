/** Lays out the files that an executable holds. */
import { appendFileSync, cpSync, readdirSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { LARGE_FILES, type LargeName, readLargeFile } from "../../src/base/large_files.ts";
import { licenceOfPackage, LICENCES } from "./licences.ts";
import { PACKAGE } from "./places.ts";

/** Fills `folder` with the build, and puts the large files of these `names` in its `large/`. */
export function stageExecutable(folder: string, names: readonly LargeName[]): void {
  rmSync(folder, { recursive: true, force: true });
  cpSync(PACKAGE, folder, { recursive: true });
  for (const name of names) {
    const { path } = LARGE_FILES[name];
    const from = fileURLToPath(readLargeFile(name).url);
    const to = join(folder, "large", name, path);
    cpSync(from, to);
    // TypeScript reads the declarations of the standard library from its own folder.
    for (const file of readdirSync(dirname(from)).filter((file) => /^lib\..*d\.ts$/.test(file))) {
      cpSync(join(dirname(from), file), join(dirname(to), file));
    }
    // Ruby's package keeps its licence beside the interpreter.
    const licence = licenceOfPackage(from.slice(0, -path.length), dirname(from));
    appendFileSync(join(folder, LICENCES), licence);
  }
}
