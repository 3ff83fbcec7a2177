/**
 * Resolves bare names such as `yaml`. Deno's own resolver cannot be asked, because it knows only
 * the configuration that Mucgly was started with, and would bypass Mucgly's file system.
 */
import { Fault, messageOf } from "../../../base/fault.ts";
import { glob } from "../../../files/glob.ts";
import { quietly } from "../../../files/os.ts";
import { paths } from "../../../files/paths.ts";
import * as packageMaps from "npm:resolve.exports@2.0.4";
import defer * as importMaps from "./import_map.ts";
import {
  type Config,
  type DenoJson,
  fileUrl,
  isInPackage,
  type PackageJson,
  type Projects,
} from "./project.ts";

/** Splits a specifier into a package's name, its version if it has one, and the path within it. */
const PARTS = /^\/?((?:@[^/@]+\/)?[^/@]*)(?:@([^/]*))?(.*)$/s;

const EXTENSIONS = [".js", ".json", ".node"];

/**
 * Resolves bare names. Each step of the search returns a URL, or `undefined` to let the next step
 * try.
 */
export class Packages {
  constructor(readonly projects: Projects, readonly way: "import" | "require") {}

  /**
   * Gives the URL for a specifier, or `undefined` for a path or a URL that stays as it is. The
   * specifier stands in the first of `importers`. The projects of the others are tried if its own
   * project does not know the name.
   */
  resolve(specifier: string, importers: readonly string[]): string | undefined {
    const from = importers[0]!;
    try {
      for (const importer of new Set(importers)) {
        const url = this.#mapped(specifier, from, importer) ?? specifier;
        if (/^(?:npm|jsr):/.test(url)) return this.#pinned(url, importer);
        if (url !== specifier) return url;
        if (/^(?:[.\\/]|[a-z\d+.-]+:)/i.test(url)) return;
        const found = this.#bare(url, importer);
        if (found !== undefined) return found;
      }
    } catch (cause) {
      throw new Fault(`Cannot ${this.way} "${specifier}": ${messageOf(cause)}`, { cause });
    }
    const reason = "no import map names it, and no node_modules folder holds it";
    throw new Fault(`Cannot ${this.way} "${specifier}": ${reason}`, {
      hint: this.projects.refused
        ? "a deno.json or package.json counts only if it may be read: see --allow-read"
        : `a file is "./${specifier}", and a package from npm is "npm:${specifier}"`,
    });
  }

  /**
   * Finds the file that `require` loads for a path. The path is tried as it is, then with each
   * extension, and then as a folder.
   */
  complete(path: string, isFolder: boolean = false): string | undefined {
    const { projects } = this;
    const withExtension = (start: string) => EXTENSIONS.map((extension) => start + extension);
    const first = (candidates: string[]) => candidates.find((path) => projects.isFile(path));
    const file = isFolder ? undefined : first([path, ...withExtension(path)]);
    if (file) return file;
    const main = projects.packageJsonIn(projects.files.realPath(path))?.json.main;
    const entry = main ? paths.join(path, main) : undefined;
    return first([
      ...entry ? [entry, ...withExtension(entry), ...withExtension(`${entry}/index`)] : [],
      ...withExtension(paths.join(path, "index")),
    ]);
  }

  /** Resolves by the import maps that govern `importer`. A map's scope is chosen by `from`. */
  #mapped(specifier: string, from: string, importer: string): string | undefined {
    const { projects } = this;
    if (isInPackage(importer)) return;
    for (const config of projects.denoConfigs(importer)) {
      if (this.#isHidden(config, specifier, importer)) continue;
      const url = importMaps.applyImportMap(
        projects.importMap(config),
        specifier,
        projects.files.realPath(from),
      );
      if (url !== undefined) return url;
    }
  }

  /**
   * Whether a nearer project, which is not a member of `config`'s workspace, has its own package of
   * this name.
   */
  #isHidden(config: Config<DenoJson>, specifier: string, importer: string): boolean {
    if (config.json.workspace || paths.within(this.#folderOf(importer), config.folder)) {
      return false;
    }
    const own = this.projects.packageJson(importer);
    return own !== undefined && !paths.within(own.folder, config.folder) &&
      dependencyRange(own.json, PARTS.exec(specifier)![1]!) !== undefined;
  }

  #folderOf(file: string): string {
    return this.projects.foldersAbove(file)[0]!;
  }

  #bare(specifier: string, from: string): string | undefined {
    if (globalThis.process.getBuiltinModule(specifier)) return `node:${specifier}`;
    const own = this.projects.packageJson(from);
    if (specifier.startsWith("#")) return own && this.#internal(specifier, own);
    const [, name = "", version, rest = ""] = PARTS.exec(specifier)!;
    if (version !== undefined) return;
    if (own?.json.name === name && own.json.exports) return this.#entry(own.folder, rest);
    const found = this.#member(name, rest, from) ?? this.#installed(name, rest, from);
    if (found || isInPackage(from)) return found;

    const range = own && dependencyRange(own.json, name);
    if (range === undefined) return;
    if (this.#needsNodeModules(from)) {
      throw new Error(`"${this.projects.shown(own!.path)}" lists it, but it is not installed`);
    }
    return this.#pinned(
      /^(?:npm|jsr):/.test(range) ? range + rest : `npm:${name}@${range}${rest}`,
      from,
    );
  }

  /** Resolves `#name` by the `imports` of a `package.json`. */
  #internal(specifier: string, { json, folder, path }: Config<PackageJson>): string | undefined {
    const [target] = packageMaps.imports(withName(json), specifier, this.#conditions) ?? [];
    if (target === undefined) return;
    if (target.startsWith("./")) return this.#url(paths.join(folder, target));
    return /^[a-z]+:/.test(target) ? target : this.#bare(target, path);
  }

  /**
   * Resolves the name of a package in the same workspace, of a linked package, or of the project
   * itself.
   */
  #member(name: string, rest: string, from: string): string | undefined {
    const { projects } = this;
    if (isInPackage(from)) return;
    for (const folder of this.#memberFolders(from)) {
      const { json } = projects.denoJsonIn(folder) ?? {};
      if (json?.name === name && json.exports) {
        const exports = typeof json.exports === "string" ? { ".": json.exports } : json.exports;
        const target = exports[`.${rest}`];
        if (target === undefined) throw new Error(`${name} does not export ".${rest}"`);
        return this.#url(paths.join(folder, target));
      }
      if (
        projects.packageJsonIn(folder)?.json.name === name &&
        !paths.within(folder, this.#folderOf(from))
      ) {
        return this.#entry(folder, rest);
      }
    }
  }

  #memberFolders(from: string): string[] {
    const { files } = this.projects;
    const listed = (folder: string, list: object | undefined) =>
      Object.values(list ?? {}).flat().filter((pattern) => !pattern.startsWith("!"))
        .flatMap((pattern: string) =>
          pattern.includes("*")
            ? glob(files, this.projects.shown(folder), pattern.replace(/\/?$/, "/"))
            : pattern
        )
        .map((member) => files.realPath(paths.join(folder, member)));
    return this.projects.denoConfigs(from).flatMap(({ folder, json }) => [
      folder,
      ...listed(folder, json.workspace),
      ...listed(folder, json.links),
    ]);
  }

  #installed(name: string, rest: string, from: string): string | undefined {
    for (const above of this.projects.foldersAbove(from)) {
      if (paths.basename(above) === "node_modules") continue;
      const folder = paths.join(above, `node_modules/${name}`);
      if (this.projects.packageJsonIn(folder)) return this.#entry(folder, rest);
      const file = this.complete(folder + rest);
      if (file) return this.#url(file);
    }
  }

  /**
   * Gives the URL of the file that the package in `folder` offers for the subpath `rest`, which is
   * empty or starts with a slash.
   */
  #entry(folder: string, rest: string): string {
    const json = this.projects.packageJsonIn(folder)?.json ?? {};
    if (json.exports == null) {
      return this.#url(this.complete(folder + rest, rest === "") ?? folder + (rest || "/index.js"));
    }
    const [target] = packageMaps.exports(withName(json), `.${rest}`, this.#conditions) ?? [];
    if (!target?.startsWith("./")) throw new Error(`${json.name} does not export ".${rest}"`);
    return this.#url(paths.join(folder, target));
  }

  /**
   * Resolves an `npm:` or `jsr:` URL as the project has it: as a workspace member, as installed, or
   * at its locked version.
   */
  #pinned(url: string, from: string): string {
    const { projects } = this;
    const scheme = url.slice(0, 4);
    const [, name = "", range, rest = ""] = PARTS.exec(url.slice(4))!;
    if (scheme === "jsr:") {
      const member = this.#member(name, rest, from);
      if (member) return member;
    } else if (this.#needsNodeModules(from)) {
      const own = projects.packageJson(from);
      const fits = (folder: string) => {
        const json = projects.packageJsonIn(paths.join(folder, `node_modules/${name}`))?.json;
        return json && (range === undefined || own && range === dependencyRange(own.json, name) ||
          `${json.version}.`.startsWith(`${range.replace(/^[\^~]/, "")}.`));
      };
      const folder = projects.foldersAbove(from).find(fits);
      if (folder) return this.#entry(paths.join(folder, `node_modules/${name}`), rest);
    }
    const version = this.#locked(`${scheme}${name}`, range ?? "*", from);
    return version === undefined ? url : `${scheme}${name}@${version}${rest}`;
  }

  #locked(name: string, range: string, from: string): string | undefined {
    const { projects } = this;
    const root = projects.denoConfigs(from).at(-1) ?? projects.packageJson(from);
    const lock = root &&
      projects.read<{ specifiers?: Record<string, string> }>(paths.join(root.folder, "deno.lock"));
    const { [`${name}@${range}`]: exact, [`${name}@${shortest(range)}`]: short } =
      lock?.json.specifiers ?? {};
    // In a lockfile, an underscore after the version starts the list of the package's peers.
    return (exact ?? short)?.split("_")[0];
  }

  /** Whether Deno would expect `node_modules` to be there, and fetch nothing. */
  #needsNodeModules(from: string): boolean {
    const mode = quietly(() => this.projects.denoConfigs(from).at(-1))?.json.nodeModulesDir;
    return mode === undefined ? this.projects.packageJson(from) !== undefined : mode === "manual";
  }

  get #conditions(): { unsafe: true; conditions: string[] } {
    const conditions = ["node", "module-sync", this.way, ...this.way === "import" ? ["deno"] : []];
    return { unsafe: true, conditions };
  }

  #url(path: string): string {
    return fileUrl(this.projects.files.realPath(path));
  }
}

function dependencyRange(json: PackageJson, name: string): string | undefined {
  const all = { ...json.devDependencies, ...json.dependencies };
  return Object.hasOwn(all, name) ? all[name] : undefined;
}

/**
 * Gives a package a name if it has none, because the resolve.exports library needs one for its
 * messages.
 */
function withName(json: PackageJson): PackageJson {
  return { name: "this", ...json };
}

/** A version range as `deno.lock` spells it. */
function shortest(range: string): string {
  return range.replace(/^\^([1-9]\d*)(?:\.0){0,2}$/, "$1")
    .replace(/^(?:\^(?=0\.[1-9])|~)(\d+\.\d+)(?:\.0)?$/, "$1")
    .replace(/^\^(?=0\.[1-9])/, "~");
}
