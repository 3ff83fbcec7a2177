/**
 * The few operations on paths that every run needs. Loading `node:path` for them would add a third
 * to the start-up time. None of them removes `..`, because its meaning depends on symlinks; that is
 * left to `realPath`.
 */

/**
 * Matches a path that cannot simply be cut at its slashes: one with an empty name, a `.`, or
 * Windows' syntax.
 */
const UNTIDY = /\/\/|\/$|(?:^|\/)\.(?:\/|$)|[\\:]/;

/** Paths as one kind of system reads them. Names are joined with `/`, which Windows takes too. */
export class PathSyntax {
  readonly #root: RegExp;
  readonly #separators: RegExp;

  constructor(readonly windows: boolean) {
    this.#root = windows ? /^(?:[\\/]{2}[^\\/]+[\\/][^\\/]+[\\/]?|[a-z]:[\\/]?|[\\/])/i : /^\//;
    this.#separators = windows ? /[\\/]+/ : /\/+/;
  }

  /** The leading `/`, drive or share; empty for a relative path. */
  root(path: string): string {
    return this.#root.exec(path)?.[0] ?? "";
  }

  /** The names after the root, without `.`. */
  names(path: string): string[] {
    return this.slashed(path.slice(this.root(path).length)).split("/")
      .filter((name) => name !== "" && name !== ".");
  }

  basename(path: string): string {
    if (!UNTIDY.test(path)) return path.slice(path.lastIndexOf("/") + 1);
    return this.names(path).at(-1) ?? "";
  }

  dirname(path: string): string {
    const end = path.lastIndexOf("/");
    if (end > 0 && !UNTIDY.test(path)) return path.slice(0, end);
    return this.root(path) + this.names(path).slice(0, -1).join("/") || ".";
  }

  /** The file's extension in lower case, with its dot. It is empty if there is none. */
  extension(path: string): string {
    return /(?<=.)\.[^.]*$/.exec(this.basename(path))?.[0].toLowerCase() ?? "";
  }

  /** `path` as seen from `folder`. */
  join(folder: string, path: string): string {
    if (folder === "." || this.root(path) !== "") return path;
    const closed = this.#separators.test(folder.at(-1) ?? "/");
    return folder + (closed ? "" : "/") + (UNTIDY.test(path) ? this.names(path).join("/") : path);
  }

  /** A real path and the folders above it, outermost first, in a form that can be compared. */
  lineage(path: string): string[] {
    if (this.windows) path = this.slashed(path).toLowerCase();
    let prefix = this.root(path).replace(/\/$/, "");
    return [prefix, ...this.names(path).map((name) => prefix += `/${name}`)];
  }

  /** A real path in the form that {@link lineage} gives it. */
  comparable(path: string): string {
    return this.lineage(path).at(-1)!;
  }

  /** Whether `path` is `folder` or lies below it. Both must be real paths. */
  within(folder: string, path: string): boolean {
    return this.lineage(path).includes(this.comparable(folder));
  }

  /** The way from `folder` down to `path`, if that lies below it. Both must be real paths. */
  below(folder: string, path: string): string | undefined {
    if (!this.within(folder, path)) return;
    return this.names(path).slice(this.names(folder).length).join("/");
  }

  /** The path with `/` between its names, as globs, URLs and build tools want it. */
  slashed(path: string): string {
    return this.windows ? path.replaceAll("\\", "/") : path;
  }
}

export const paths: PathSyntax = new PathSyntax(Deno.build.os === "windows");
