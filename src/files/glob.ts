/** Patterns as bash reads them with `globstar` and `extglob` on. */
import { Fault } from "../base/fault.ts";
import { type FileSystem, type FolderEntry, readFolder } from "./file_system.ts";
import { MINIMATCH } from "./libraries.ts";
import { paths } from "./paths.ts";

/** A leading `!` or `#` is text, and `..` is left to the file system, which knows its symlinks. */
const SHELL = { nonegate: true, nocomment: true, optimizationLevel: 0 };

/** What stands between two slashes: a plain name, a test for names, or `**`. */
type Part = string | { test(name: string): boolean } | symbol;

/**
 * The files and folders that `pattern` matches, sorted. They start from `folder`, as the pattern
 * does. Wildcards do not match a leading dot, and `**` follows no symlink.
 */
export function glob(files: FileSystem, folder: string, pattern: string): string[] {
  if (typeof pattern !== "string" || pattern === "") {
    throw new Fault("A pattern is needed", { hint: 'for example "parts/*.h"' });
  }
  const found = new Set<string>();
  const listings = new Map<string, FolderEntry[] | undefined>();
  const entriesOf = (prefix: string) => {
    if (!listings.has(prefix)) listings.set(prefix, readFolder(files, place(folder, prefix)));
    return listings.get(prefix);
  };

  /** `prefix` is empty, or a folder with its last slash. */
  function visit(prefix: string, [part, ...rest]: readonly Part[]): void {
    const isLast = rest.length === 0;
    if (typeof part === "string" && !isLast) return visit(`${prefix}${part}/`, rest);
    if (part === "" || part === "." || part === "..") {
      if (prefix + part !== "" && entriesOf(prefix + part)) found.add(prefix + part);
      return;
    }
    const isDeep = typeof part === "symbol";
    if (isDeep && !isLast) visit(prefix, rest);
    for (const { name, isFolder, isLink } of entriesOf(prefix) ?? []) {
      if (!matches(part!, name)) continue;
      if (isLast) found.add(prefix + name);
      if (!isFolder) continue;
      if (isDeep && !isLink) visit(`${prefix}${name}/`, [part, ...rest]);
      else if (!isDeep && !isLast) visit(`${prefix}${name}/`, rest);
    }
  }

  for (const parts of new MINIMATCH.module.Minimatch(pattern, SHELL).set) visit("", parts);
  return [...found].sort();
}

/** Whether a file or a folder is at `path`. Its folder is listed, so a build learns of a change. */
export function exists(files: FileSystem, path: string): boolean {
  const name = paths.basename(path);
  if (name === "" || name === "..") return path !== "" && readFolder(files, path) !== undefined;
  return readFolder(files, paths.dirname(path))?.some((entry) => entry.name === name) ?? false;
}

/** A test for paths against any of `patterns`. Here wildcards match a leading dot too. */
export function globMatcher(patterns: readonly string[]): (path: string) => boolean {
  const { Minimatch } = MINIMATCH.module;
  const globs = patterns.map((pattern) => new Minimatch(pattern, { ...SHELL, dot: true }));
  return (path) => globs.some((glob) => glob.match(path));
}

function matches(part: Part, name: string): boolean {
  if (typeof part === "symbol") return !name.startsWith(".");
  return typeof part === "string" ? part === name : part.test(name);
}

/** The path of the folder that `prefix` names, without a last slash. */
function place(folder: string, prefix: string): string {
  const path = paths.join(folder, prefix);
  return paths.root(path) + paths.names(path).join("/") || ".";
}
