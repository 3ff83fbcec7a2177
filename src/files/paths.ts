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

/** The path rules of Windows or of Unix. Names are joined with `/`, which Windows accepts too. */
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

  /** Joins `path` to `folder`. An absolute `path` is returned as it is. */
  join(folder: string, path: string): string {
    if (folder === "." || this.root(path) !== "") return path;
    const endsInSeparator = this.#separators.test(folder.at(-1) ?? "/");
    return folder + (endsInSeparator ? "" : "/") +
      (UNTIDY.test(path) ? this.names(path).join("/") : path);
  }

  /**
   * Lists the folders above a real path, outermost first, and then the path itself. Each is in the
   * form that {@link comparable} gives.
   */
  lineage(path: string): string[] {
    if (this.windows) path = this.slashed(path).toLowerCase();
    let prefix = this.root(path).replace(/\/$/, "");
    return [prefix, ...this.names(path).map((name) => prefix += `/${name}`)];
  }

  /**
   * Spells a real path so that it can be compared: with no last slash, and in lower case on
   * Windows.
   */
  comparable(path: string): string {
    return this.lineage(path).at(-1)!;
  }

  /** Whether `path` is `folder` or lies below it. Both must be real paths. */
  within(folder: string, path: string): boolean {
    return this.lineage(path).includes(this.comparable(folder));
  }

  /**
   * Returns `path` relative to `folder`, or `undefined` if it is outside. Both must be real paths.
   */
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
