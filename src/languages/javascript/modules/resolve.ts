/** Resolves a specifier as `deno run` would from the importing file. */
import { Fault } from "../../../base/fault.ts";
import { granted, quietly } from "../../../files/os.ts";
import { paths } from "../../../files/paths.ts";
import type { Host } from "../../language.ts";
import defer * as packages from "./packages.ts";
import { isInPackage, pathOfUrl, type Projects } from "./project.ts";

/** A file, or else a URL that Deno is to load. A `query` makes a further instance of a file. */
export type Target =
  | { readonly path: string; readonly query?: string; readonly url?: undefined }
  | { readonly url: string; readonly path?: undefined };

const PATH_LIKE = /^(?:\.\.?(?:[\\/]|$)|\/)/;
const URL_LIKE = /^[a-z][a-z\d+.-]+:/i;

export class Resolver {
  constructor(readonly host: Host, readonly projects: Projects) {}

  /** Whether {@link resolve} will need to look among import maps and packages. */
  isBare(specifier: string): boolean {
    return !isPath(specifier) && (!URL_LIKE.test(specifier) || specifier.startsWith("npm:"));
  }

  resolve(specifier: string, from: string, way: "import" | "require" = "import"): Target {
    if (this.isBare(specifier) || this.#mayBeMapped(from)) {
      const importers = [from, ...isInPackage(from) ? [] : [this.host.currentFile()]];
      const url = new packages.Packages(this.projects, way).resolve(specifier, importers);
      if (url !== undefined) return this.#target(url);
    }
    if (!isPath(specifier)) return this.#target(specifier);
    const path = paths.root(specifier) !== ""
      ? specifier
      : paths.join(paths.dirname(from), paths.names(specifier).join("/") || ".");
    if (way === "require") {
      const search = new packages.Packages(this.projects, way);
      return { path: search.complete(path, /[\\/]\.{0,2}$/.test(specifier)) ?? path };
    }
    // A specifier is read as a URL's path, with a query and escapes, unless a file has exactly that
    // name.
    const [, name, query] = /^([^?#]*)(.*)$/s.exec(specifier)!;
    if (!/[?#%]/.test(specifier) || this.projects.isFile(path)) return { path };
    const decoded = quietly(() => decodeURIComponent(name!)) ?? name!;
    return { path: paths.join(paths.dirname(from), decoded), query };
  }

  /**
   * Throws if the sandbox may not load `target`. It loads local modules and `node:` modules, but no
   * packages or URLs.
   */
  admit(specifier: string, { path, url }: Target): void {
    if (!this.host.options.confined) return;
    if (path === undefined ? url.startsWith("node:") : isPath(specifier) || !isInPackage(path)) {
      return;
    }
    throw new Fault(`Cannot import "${specifier}": the sandbox loads only local modules`);
  }

  #target(url: string): Target {
    if (!/^file:/i.test(url)) return { url };
    const parsed = new URL(url);
    return { path: this.projects.shown(pathOfUrl(parsed)), query: parsed.search + parsed.hash };
  }

  /** Whether an import map that governs `from` replaces paths or URLs, which few do. */
  #mayBeMapped(from: string): boolean {
    const { projects, host } = this;
    // Deno would prompt the user for each folder above that it has no permission to read.
    if (isInPackage(from) || !host.options.confined && !granted("read", "/")) return false;
    const maps = quietly(() => projects.denoConfigs(from).map((c) => projects.importMap(c).json));
    return (maps ?? []).flatMap(({ imports, scopes }) => [imports, ...Object.values(scopes ?? {})])
      .flatMap((entries) => Object.keys(entries ?? {}))
      .some((key) => PATH_LIKE.test(key) || URL_LIKE.test(key));
  }
}

function isPath(specifier: string): boolean {
  return PATH_LIKE.test(specifier) || paths.root(specifier) !== "";
}
