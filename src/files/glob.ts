/** Finds and matches paths by patterns, as bash reads them with `globstar` and `extglob` on. */
// This is the matcher within minimatch, which itself reads the environment and so needs a permission.
import { Matcher } from "npm:@isaacs/nonrecursive-glob-match@1.1.9";
import { expand as expandBraces } from "npm:brace-expansion@5.1.6";
import { Fault } from "../base/fault.ts";
import { type FileSystem, type FolderEntry, readFolder } from "./file_system.ts";
import { paths } from "./paths.ts";

/** The part of a pattern that stands between two slashes. */
interface Part {
  /** The part's text, without its escapes. */
  readonly text: string;
  readonly kind: "name" | "wildcard" | "any depth";
  test(name: string): boolean;
}

/**
 * Returns the sorted paths of the files and folders that `pattern` matches. The pattern and the
 * paths are both relative to `folder`. Wildcards match a leading dot only if `dot` is set, and `**`
 * follows no symlink.
 */
export function glob(files: FileSystem, folder: string, pattern: string, dot = false): string[] {
  if (typeof pattern !== "string" || pattern === "") {
    throw new Fault("A pattern is needed", { hint: 'for example "parts/*.h"' });
  }
  const found = new Set<string>();
  const listings = new Map<string, FolderEntry[] | undefined>();
  const entriesOf = (prefix: string) => {
    if (!listings.has(prefix)) listings.set(prefix, readFolder(files, folderPath(folder, prefix)));
    return listings.get(prefix);
  };

  /** Finds the matches of `parts` below `prefix`, which is empty or ends in a slash. */
  function visit(prefix: string, parts: readonly Part[]): void {
    const [{ text, kind, test }, ...rest] = parts as [Part, ...Part[]];
    const isLast = rest.length === 0;
    if (kind === "name" && !isLast) return visit(`${prefix}${text}/`, rest);
    if (text === "" || text === "." || text === "..") {
      if (prefix + text !== "" && entriesOf(prefix + text)) found.add(prefix + text);
      return;
    }
    if (kind === "any depth" && !isLast) visit(prefix, rest);
    for (const { name, isFolder, isLink } of entriesOf(prefix) ?? []) {
      if (!test(name)) continue;
      if (isLast) found.add(prefix + name);
      if (isFolder && kind === "any depth" && !isLink) visit(`${prefix}${name}/`, parts);
      if (isFolder && kind === "wildcard" && !isLast) visit(`${prefix}${name}/`, rest);
    }
  }

  for (const parts of parse(pattern, dot)) visit("", parts);
  return [...found].sort();
}

/**
 * Whether a file or a folder is at `path`. The parent folder is listed to find out, so that
 * depfiles and `--watch` notice when the answer changes.
 */
export function exists(files: FileSystem, path: string): boolean {
  const name = paths.basename(path);
  if (name === "" || name === "..") return path !== "" && readFolder(files, path) !== undefined;
  return readFolder(files, paths.dirname(path))?.some((entry) => entry.name === name) ?? false;
}

/**
 * Returns a function that tests whether a path matches any of `patterns`. Here wildcards match a
 * leading dot too, and a name such as `[id].ts` also stands for itself.
 */
export function globMatcher(patterns: readonly string[]): (path: string) => boolean {
  const globs = patterns.flatMap((pattern) => parse(pattern, true));
  return (path) => globs.some((parts) => matches(parts, path.split("/")));
}

function matches([part, ...rest]: readonly Part[], names: readonly string[]): boolean {
  if (!part) return names.length === 0;
  if (part.kind === "any depth") {
    return matches(rest, []) || names.some((_, index) => matches(rest, names.slice(index)));
  }
  const [name, ...later] = names;
  return name !== undefined && (name === part.text || part.test(name)) && matches(rest, later);
}

/**
 * Expands the braces in `pattern`, and splits each resulting pattern into its parts. If `dot` is
 * set, wildcards match a leading dot.
 */
function parse(pattern: string, dot: boolean): Part[][] {
  // `expandBraces` turns each pair of backslashes into one, so the pairs are doubled first.
  const patterns = pattern.includes("{")
    ? expandBraces(pattern.replaceAll("\\\\", "$&$&"))
    : [pattern];
  return patterns.map((pattern) =>
    pattern.split(/(?<=[^/])\/+|\//).map((source): Part => {
      const text = source.replace(/\\(.)/gs, "$1");
      if (source === "**") {
        return {
          text,
          kind: "any depth",
          test: (name) => dot || name[0] !== ".",
        };
      }
      if (!/[*?[(]/.test(source.replace(/\\./gs, ""))) {
        return { text, kind: "name", test: (name) => name === text };
      }
      const matcher = new Matcher(source, { dot });
      return { text, kind: "wildcard", test: (name) => matcher.test(name) };
    })
  );
}

/** The path of the folder that `prefix` names, without a last slash. */
function folderPath(folder: string, prefix: string): string {
  const path = paths.join(folder, prefix);
  return paths.root(path) + paths.names(path).join("/") || ".";
}
