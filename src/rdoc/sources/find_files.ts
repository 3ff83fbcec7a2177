/** Finds the files that a run reads, and tells what kind each is. */
import { Fault, messageOf } from "../../base/fault.ts";
import type { Markup } from "../markup/options.ts";
import { byText } from "./api.ts";
import type { ApiOptions, Host } from "./options.ts";

/** Matches backups, data and templates. These are read only if the user names them. */
const SKIPPED =
  /(?:~|\.(?:orig|rej|bak|gemspec|class|eps|erb|svg|ttf|yml)|(?:^|\/)(?:tags|TAGS|CVS))$/;
/** A folder with this file holds the output of an earlier run. */
export const OUTPUT_MARK = "created.rid";

/** Lists the files at and below `paths`, sorted and without repeats. */
export function findFiles(paths: readonly string[], options: ApiOptions, host: Host): string[] {
  const excluded = (options.exclude ?? []).map(toRegExp);
  const found = new Map<string, string>();
  const entered = new Set<string>();

  function visit(path: string, isFolder: boolean, isNamed: boolean): void {
    const name = host.nameOf(path);
    if (path !== "." && excluded.some((pattern) => pattern.test(path) || pattern.test(name))) {
      return;
    }
    if (!isNamed && SKIPPED.test(path)) return;
    if (!isFolder) return void found.set(name, path);
    if (entered.has(name)) return;
    entered.add(name);
    const entries = host.list(path) ?? [];
    const has = (wanted: string) => entries.some(({ name }) => name === wanted);
    if (has(OUTPUT_MARK)) return;
    const listed = has(".document") ? host.read(join(path, ".document")) : undefined;
    const patterns = listed?.replace(/#.*/g, "").match(/\S+/g) ??
      (listed === undefined ? ["*"] : []);
    for (const pattern of patterns) expand(path, pattern.split("/"), listed !== undefined);
  }

  /**
   * Visits what a glob matches. A wildcard does not match a link to a folder, since such links can
   * form a loop.
   */
  function expand(folder: string, [part, ...rest]: readonly string[], isNamed: boolean): void {
    if (part === undefined) return visit(folder, true, isNamed);
    if (part === "" || part === "." || part === "..") {
      return expand(join(folder, part), rest, isNamed);
    }
    const isDeep = part === "**" && rest.length > 0;
    if (isDeep) expand(folder, rest, isNamed);
    const pattern = globPattern(part);
    for (const { name, isFolder, isLink } of host.list(folder) ?? []) {
      if (!pattern.test(name) || (isFolder && isLink && name !== part)) continue;
      if (rest.length === 0) visit(join(folder, name), isFolder, isNamed);
      else if (isFolder) expand(join(folder, name), isDeep ? [part, ...rest] : rest, isNamed);
    }
  }

  for (const path of paths) {
    visit(path.replace(/(?<=.)\/+$/, ""), host.list(path) !== undefined, true);
  }
  return [...found].sort(byText(([name]) => name)).map(([, path]) => path);
}

function join(folder: string, name: string): string {
  return name === "" || name === "." ? folder : folder === "." ? name : `${folder}/${name}`;
}

/** Converts one segment of a glob to a pattern. A wildcard does not match a leading dot. */
function globPattern(glob: string): RegExp {
  const quote = (text: string) => text.replace(/[^\w]/g, "\\$&");
  const source = (text: string): string =>
    text.replace(/\{([^{}]*)\}|\[([!^]?)([^\]]+)\]|\*+|[^\w]/g, (token, choices, not, set) => {
      if (choices !== undefined) return `(?:${choices.split(",").map(source).join("|")})`;
      if (set !== undefined) return `[${not && "^"}${set.split("-").map(quote).join("-")}]`;
      return token[0] === "*" ? ".*" : token === "?" ? "." : quote(token);
    });
  return toRegExp(`^${glob[0] === "." ? "" : "(?!\\.)"}${source(glob)}$`);
}

/**
 * Converts a pattern to a `RegExp`. A string may use Ruby's spelling of anchors (`\A`, `\z`) and of
 * the case flag (`(?i)`).
 */
function toRegExp(pattern: string | RegExp): RegExp {
  if (typeof pattern !== "string") return new RegExp(pattern, pattern.flags.replace(/[gy]/g, ""));
  const anchors: Record<string, string> = { "\\A": "^", "\\z": "$", "\\Z": "$" };
  const source = pattern.replace(/\\./g, (escape) => anchors[escape] ?? escape)
    .replaceAll("(?-mix:", "(?:");
  try {
    return new RegExp(source.replace(/^\(\?i\)/, ""), source.startsWith("(?i)") ? "i" : "");
  } catch (cause) {
    throw new Fault(`Cannot use the pattern "${pattern}": ${messageOf(cause).split(": ").at(-1)}`, {
      hint: "--exclude takes a regular expression, such as '_test\\.rb$'",
    });
  }
}

/** The kind of a file, if its extension tells. */
export function kindOf(path: string): "ruby" | "c" | Markup | undefined {
  const name = path.slice(path.lastIndexOf("/") + 1);
  if (/\.rbw?$/.test(name)) return "ruby";
  if (/\.(?:[cChH]|cc|CC|hh|HH|c\+\+|cxx|cpp|y)$/.test(name)) return "c";
  // A language may follow, as in README.md.ja.
  if (/\.(?:md|markdown)(?:\.[^.]+)?$/.test(name)) return "markdown";
  if (/\.rd(?:\.[^.]+)?$/.test(name)) return "rd";
  if (name.endsWith(".rdoc")) return "rdoc";
}
