/** Lists the files of a folder that is named as an input. */
import { type FileSystem, readFolder } from "../../files/file_system.ts";
import { globMatcher } from "../../files/glob.ts";
import { paths } from "../../files/paths.ts";
import type { Settings } from "../options/settings.ts";

/**
 * Names that belong to other tools, and are skipped. In a Git submodule or worktree, `.git` is a
 * file.
 */
const FOREIGN = new Set([".git", ".hg", ".svn", "node_modules"]);

/** Editors' backup, auto-save, lock and swap files: `a~`, `#a#`, `.#a` and `.a.swp`. */
const EDITORS_FILE = /~$|^#.*#$|^\.#|^\..+\.sw[a-p]$/s;

/**
 * Lists the files below `root`, relative to it and sorted. The job's output folder, depfile and
 * manifest are left out.
 */
export function walk(files: FileSystem, root: string, settings: Settings): string[] {
  const found: string[] = [];
  const isExcluded = pathMatcher(root, settings.excludes);
  const [outDir, ...records] = [settings.outDir, settings.depfile, settings.manifest]
    .map((path) => path === undefined ? path : files.realPath(path));

  function visit(folder: string, prefix: string, above: readonly string[]): void {
    const real = files.realPath(folder);
    if (above.includes(real) || above.length > 0 && real === outDir) return;
    for (const entry of readFolder(files, folder) ?? []) {
      const name = prefix + entry.name;
      if (FOREIGN.has(entry.name) || isExcluded(name)) continue;
      if (entry.isFolder) visit(paths.join(folder, entry.name), `${name}/`, [...above, real]);
      else if (!EDITORS_FILE.test(entry.name) && !records.includes(paths.join(real, entry.name))) {
        found.push(name);
      }
    }
  }

  visit(root, "", []);
  return found.sort();
}

/**
 * Returns the index of the last `tag` in the file's name, or -1. The start of a longer word does
 * not count, so the tag `.in` is not found in `setup.ini`.
 */
export function tagIndex(path: string, tag: string): number {
  const start = path.lastIndexOf("/") + 1;
  const endsInWord = /[\p{L}\p{M}\p{N}]$/u.test(tag);
  for (let at = path.length - tag.length; at >= start; at--) {
    if (!path.startsWith(tag, at)) continue;
    if (!endsInWord || !/^[\p{L}\p{M}\p{N}]/u.test(path.slice(at + tag.length))) return at;
  }
  return -1;
}

/**
 * Returns a function that tests a path within `root` against `globs`. Each glob is tried on the
 * file's name alone, on the path within `root`, and on the path with `root` in front.
 */
function pathMatcher(root: string, globs: readonly string[]): (name: string) => boolean {
  if (globs.length === 0) return () => false;
  const tidy = (path: string) => path.replace(/^(?:\.\/+)+|(?<=.)\/+$/g, "");
  const matches = globMatcher(globs.map(tidy));
  const given = (name: string) => tidy(paths.slashed(paths.join(root, name)));
  return (name) => [paths.basename(name), name, given(name)].some(matches);
}
