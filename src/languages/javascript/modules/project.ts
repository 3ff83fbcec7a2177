/** Finds the `deno.json` and `package.json` that govern a file, through the file system. */
import { Fault, messageOf } from "../../../base/fault.ts";
import defer * as jsonc from "npm:jsonc-parser@3.3.1";
import { type FileReader, type FileSystem, readAll } from "../../../files/file_system.ts";
import { quietly } from "../../../files/os.ts";
import { paths } from "../../../files/paths.ts";

export interface ImportMap {
  readonly imports?: Record<string, string>;
  readonly scopes?: Record<string, Record<string, string>>;
}

export interface DenoJson extends ImportMap {
  readonly name?: string;
  readonly exports?: string | Record<string, string>;
  readonly importMap?: string;
  readonly workspace?: string[] | { members?: string[] };
  readonly links?: string[];
  readonly nodeModulesDir?: string | boolean;
  readonly compilerOptions?: Record<string, unknown>;
}

interface TsConfig extends Pick<DenoJson, "compilerOptions"> {
  readonly extends?: string | string[];
}

export interface PackageJson {
  readonly name?: string;
  readonly version?: string;
  readonly type?: string;
  readonly main?: string;
  readonly exports?: unknown;
  readonly imports?: unknown;
  readonly dependencies?: Record<string, string>;
  readonly devDependencies?: Record<string, string>;
}

export interface Config<T> {
  /** The real paths of the file and of its folder. */
  readonly path: string;
  readonly folder: string;
  readonly json: T;
}

/**
 * Finds and reads configuration files, each once. A file that may not be read counts as missing.
 */
export class Projects {
  /** Whether some file could not be opened, for example for lack of permission. */
  refused = false;
  #here: string | undefined = undefined;
  readonly #folders = new Map<string, string[]>();
  readonly #realPaths = new Map<string, string>();
  /** The nearest `package.json` for each folder. The key is that folder's list in `#folders`. */
  readonly #packages = new Map<readonly string[], Config<PackageJson> | undefined>();
  readonly #configs = new Map<string, Config<never> | undefined>();

  constructor(readonly files: FileSystem) {}

  /** The nearest `deno.json`, and then that of its workspace. */
  denoConfigs(file: string): Config<DenoJson>[] {
    const configs: Config<DenoJson>[] = [];
    for (const folder of this.foldersAbove(file)) {
      const config = this.denoJsonIn(folder);
      if (config?.json.workspace) return [...configs, config];
      if (config && configs.length === 0) configs.push(config);
    }
    return configs;
  }

  /**
   * The nearest `package.json`. A file in `node_modules` never takes that of the project which uses
   * it.
   */
  packageJson(file: string): Config<PackageJson> | undefined {
    const folders = this.foldersAbove(file);
    if (!this.#packages.has(folders)) this.#packages.set(folders, this.#firstPackageJson(folders));
    return this.#packages.get(folders);
  }

  #firstPackageJson(folders: readonly string[]): Config<PackageJson> | undefined {
    for (const folder of folders) {
      if (paths.basename(folder) === "node_modules") return;
      const config = this.packageJsonIn(folder);
      if (config) return config;
    }
  }

  /**
   * The `compilerOptions` of `deno.json`, or else of the `tsconfig.json` in the project's folder.
   */
  compilerOptions(file: string): Record<string, unknown> {
    const configs = this.denoConfigs(file);
    const own = configs.flatMap(({ json }) => json.compilerOptions ?? []);
    if (own.length > 0) return Object.assign({}, ...own.reverse());
    const project = configs[0] ?? this.packageJson(file);
    return project ? this.#tsConfig(paths.join(project.folder, "tsconfig.json"), []) : {};
  }

  #tsConfig(path: string, visited: string[]): Record<string, unknown> {
    const config = visited.includes(path) ? undefined : this.read<TsConfig>(path);
    const bases = [config?.json.extends ?? []].flat().map((base) => {
      const file = paths.join(config!.folder, base.replace(/(?:\.json)?$/, ".json"));
      return this.#tsConfig(this.files.realPath(file), [...visited, path]);
    });
    return Object.assign({}, ...bases, config?.json.compilerOptions);
  }

  denoJsonIn(folder: string): Config<DenoJson> | undefined {
    return this.read(paths.join(folder, "deno.json")) ??
      this.read(paths.join(folder, "deno.jsonc"));
  }

  packageJsonIn(folder: string): Config<PackageJson> | undefined {
    return this.read(paths.join(folder, "package.json"));
  }

  /** The import map that a `deno.json` holds or names. */
  importMap(config: Config<DenoJson>): Config<ImportMap> {
    const { imports, scopes, importMap } = config.json;
    if (imports || scopes || typeof importMap !== "string") return config;
    const map = this.read<ImportMap>(this.files.realPath(paths.join(config.folder, importMap)));
    if (map) return map;
    throw new Fault(`Cannot read the import map "${importMap}" of "${this.shown(config.path)}"`);
  }

  read<T>(path: string): Config<T> | undefined {
    if (!this.#configs.has(path)) {
      const reader = this.#open(path);
      const json = reader && this.#parse(path, new TextDecoder().decode(readAll(reader)));
      this.#configs.set(path, reader && { path, folder: paths.dirname(path), json: json as never });
    }
    return this.#configs.get(path);
  }

  isFile(path: string): boolean {
    const reader = this.#open(path);
    reader?.close();
    return reader !== undefined;
  }

  /** The real path of a file that is imported, which is looked up only once. */
  realPath(file: string): string {
    let real = this.#realPaths.get(file);
    if (real === undefined) this.#realPaths.set(file, real = this.files.realPath(file));
    return real;
  }

  /** The real paths of the folders from the file's own up to the root. */
  foldersAbove(file: string): string[] {
    const real = this.realPath(file);
    const own = paths.dirname(real);
    let folders = this.#folders.get(own);
    if (folders) return folders;
    this.#folders.set(own, folders = []);
    for (let path = real; paths.dirname(path) !== path;) folders.push(path = paths.dirname(path));
    return folders;
  }

  /**
   * Spells a real path for messages and depfiles. The result is relative to the working folder,
   * unless the two have only the root in common.
   */
  shown(path: string): string {
    const here = this.#here ??= this.files.realPath(".");
    if (paths.root(here) === "" || paths.root(path) !== paths.root(here)) return path;
    const [from, to] = [paths.names(here), paths.names(path)];
    let shared = 0;
    while (shared < from.length && from[shared] === to[shared]) shared++;
    if (shared === 0 && from.length > 0) return path;
    return [...from.slice(shared).map(() => ".."), ...to.slice(shared)].join("/") || ".";
  }

  #open(path: string): FileReader | undefined {
    try {
      return this.files.open(this.shown(path));
    } catch (error) {
      this.refused ||= !messageOf(error).endsWith("it is a folder");
    }
  }

  #parse(path: string, text: string): object {
    try {
      return Object(JSON.parse(text));
    } catch (cause) {
      const errors: never[] = [];
      const options = { allowTrailingComma: true, allowEmptyContent: true };
      const json = jsonc.parse(text, errors, options);
      if (errors.length === 0) return Object(json);
      throw new Fault(`Cannot read "${this.shown(path)}": ${messageOf(cause)}`, { cause });
    }
  }
}

/** Whether a file belongs to an installed package. */
export function isInPackage(path: string): boolean {
  return paths.names(path).includes("node_modules");
}

/** The URL of a real path. `node:url` would do, at the cost of a third of the start-up. */
export function fileUrl(path: string): string {
  const escaped = paths.slashed(path).replace(/[%?#\\\t\r\n]| $/g, encodeURIComponent);
  return new URL(`file:${escaped.startsWith("/") ? "" : "/"}${escaped}`).href;
}

export function pathOfUrl({ pathname, hostname }: URL): string {
  const path = quietly(() => decodeURIComponent(pathname)) ?? pathname;
  return !paths.windows ? path : hostname ? `//${hostname}${path}` : path.slice(1);
}
