/** Turns the name that `:file` is given into a path. Such names often come from data. */
import { Fault } from "../../base/fault.ts";
import { paths } from "../../files/paths.ts";

/**
 * Returns the path of `name`, starting from the folder `start`. The path may not lead out of
 * `outDir`. If `start` is not within `outDir`, the path may not lead out of `start`. Each `..` is
 * resolved here, so that no symlink affects it.
 */
export function itemPath(name: string, start: string, outDir: string | undefined): string {
  const refusal = (reason: string, hint?: string) =>
    new Fault(`Cannot write "${name}": ${reason}`, { hint });
  if (name === "") throw new Fault("Cannot write a file without a name");
  if (paths.root(name) !== "") {
    throw refusal("the name of a :file may not be absolute", ":output can write anywhere");
  }
  if (/(?:^|\/)\.{0,2}$/.test(paths.slashed(name))) throw refusal("it names a folder");
  if (!name.includes("..")) return paths.join(start, paths.names(name).join("/"));

  const way = outDir === undefined ? undefined : wayDown(outDir, start);
  const [top, names] = way ? [outDir!, way] : [start, []];
  for (const step of paths.names(name)) {
    if (step !== "..") names.push(step);
    else if (names.pop() === undefined) {
      throw refusal(
        `it leads out of ${way ? "--out-dir" : "the folder"} "${top}"`,
        "give --out-dir a folder that holds all the outputs",
      );
    }
  }
  return paths.join(top, names.join("/"));
}

/**
 * Returns the names that follow `folder` in `path`, if `path` is spelt as that folder or one below
 * it.
 */
function wayDown(folder: string, path: string): string[] | undefined {
  const way = paths.root(folder) === paths.root(path) ? paths.below(folder, path) : undefined;
  const names = way === undefined ? undefined : paths.names(way);
  return names?.includes("..") ? undefined : names;
}
