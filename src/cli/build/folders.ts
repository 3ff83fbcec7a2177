import { PICOMATCH } from "../../files/libraries.ts";
import { attempt, look } from "../../files/os.ts";
import { paths } from "../../files/paths.ts";

export interface Search {
  /** What a file's name must hold. */
  tag: string;
  excludes: readonly string[];
  /** A folder that is left out, because outputs go there. */
  skip: string | undefined;
}

type Glob = (patterns: readonly string[], options: object) => (path: string) => boolean;

/** The tagged files below `root`, relative to it and sorted. */
export function walk(root: string, search: Search): string[] {
  const files: string[] = [];
  const isExcluded = excluder(root, search.excludes);
  const skipped = search.skip && look(search.skip) && Deno.realPathSync(search.skip);

  function visit(folder: string, prefix: string, above: readonly string[]): void {
    const real = attempt("read", folder, () => Deno.realPathSync(folder));
    if (above.includes(real) || above.length > 0 && real === skipped) return;
    for (const entry of attempt("read", folder, () => [...Deno.readDirSync(folder)])) {
      const [name, path] = [prefix + entry.name, paths.join(folder, entry.name)];
      if (isExcluded(name)) continue;
      // A link that dangles or loops, such as an editor's lock, is no template.
      const kind = entry.isSymlink ? look(path) : entry;
      if (kind?.isDirectory) visit(path, `${name}/`, [...above, real]);
      else if (kind?.isFile && entry.name.includes(search.tag)) files.push(name);
    }
  }

  visit(root, "", []);
  return files.sort();
}

/** A glob is tried on the name alone, on the path within the folder, and on the path as given. */
function excluder(root: string, globs: readonly string[]): (name: string) => boolean {
  if (globs.length === 0) return () => false;
  const patterns = globs.map((glob) => glob.replace(/(?<=.)\/+$/, ""));
  const matches = (PICOMATCH.module as unknown as Glob)(patterns, { dot: true });
  const given = paths.slashed(root).replace(/^\.\//, "").replace(/\/$/, "");
  return (name) => [paths.basename(name), name, `${given}/${name}`].some((path) => matches(path));
}
