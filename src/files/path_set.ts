/** A set of paths that also works on file systems which ignore case. */
import type { FileSystem } from "./file_system.ts";
import { quietly } from "./os.ts";
import { paths } from "./paths.ts";

/**
 * A set of real paths, in the form that `paths.comparable` gives. Case is ignored where the file
 * system ignores it.
 */
export class PathSet {
  readonly #spellings: Map<string, string[]>;

  constructor(readonly files: FileSystem, readonly list: readonly string[]) {
    this.#spellings = Map.groupBy(list, caseKey);
  }

  has(path: string): boolean {
    return this.#spellings.get(caseKey(path))?.some((own) => isSameFile(this.files, own, path)) ??
      false;
  }

  /** Whether the set holds the real path `real`, or a folder above it. */
  covers(real: string): boolean {
    return this.list.length > 0 && paths.lineage(real).some((path) => this.has(path));
  }
}

/** A key that is equal for any two spellings that some file system takes for the same name. */
export function caseKey(path: string): string {
  return path.toWellFormed().normalize("NFD").toUpperCase().toLowerCase();
}

/** Whether two real paths with the same {@link caseKey} are one file. The file need not exist. */
function isSameFile(files: FileSystem, a: string, b: string): boolean {
  if (a === b) return true;
  const folder = paths.dirname(a);
  return isSameFile(files, folder, paths.dirname(b)) &&
    (paths.basename(a) === paths.basename(b) || ignoresCase(files, folder));
}

/**
 * Whether `folder` ignores case. To find out, this lists a subfolder by a spelling that differs in
 * case. A folder without a suitable subfolder is assumed to be like its parent.
 */
function ignoresCase(files: FileSystem, folder: string): boolean {
  const list = (path: string) => quietly(() => files.readFolder?.(path));
  const entries = list(folder) ?? [];
  const names = new Set(entries.map(({ name }) => name));
  for (const { name, isFolder } of entries) {
    const other = name.replace(/[a-z]/i, (c) => c < "a" ? c.toLowerCase() : c.toUpperCase());
    if (other === name) continue;
    if (names.has(other)) return false;
    if (isFolder && list(paths.join(folder, name))) {
      return list(paths.join(folder, other)) !== undefined;
    }
  }
  const above = paths.dirname(folder);
  return above !== folder && ignoresCase(files, above);
}
