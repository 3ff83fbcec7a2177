/**
 * Packages from npm, loaded on first use. Each folder declares its own in a `libraries.ts`, in full
 * and with an exact version: an import map would not apply to a program that imports `mod.ts`.
 *
 * No module that `main.ts` reaches may import one by a literal name, except for its types, as Deno
 * would then resolve it at every start. The literal imports are in `packages/`, a file for each.
 */
import { importText, importWasm, IS_EXECUTABLE } from "./executable.ts";
import { download, installOrExplain, isLeftToProject, mayInstall } from "./install.ts";

/**
 * Never called: the exception, for the parser. Most real jobs need it, and it loads sooner by 8 ms
 * for 1 ms at each start. Also, `deno compile` embeds no package at all unless one is named like this.
 */
export const NAMED_AT_START = (): unknown[] => [
  import("./packages/acorn.ts"),
  import("./packages/sveltejs_acorn_typescript.ts"),
];

const PARSER = "npm:acorn@8.19.0";

const libraries: Package<unknown>[] = [];

/** Set once Deno's loader is closed to this process. */
let sealed = false;

/** How likely macros are to need a package without waiting. A rare one is fetched late if it can be. */
type Need = "common" | "rare";

abstract class Package<T> {
  #module: T | undefined;
  /** Where the file is, once Deno has fetched it. */
  #url: string | undefined;
  /** Why Deno could not. */
  #failure: unknown;

  /** Unless `need` is given, nothing is done before its first use. */
  constructor(readonly specifier: string, readonly need?: Need) {
    if (need) libraries.push(this);
  }

  protected abstract read(url: string): T;
  protected abstract import(specifier: string): Promise<T>;

  /** For code that cannot wait, such as `Mucgly.load`. */
  get module(): T {
    return this.#module ??= this.read(this.#url ??= this.#locate());
  }

  get loaded(): boolean {
    return this.#module !== undefined;
  }

  /** Quicker than {@link module}, which has to start Deno's support for Node. */
  async load(): Promise<T> {
    if (!sealed) await this.#tryImport();
    return this.module;
  }

  async #tryImport(): Promise<void> {
    try {
      this.#module ??= await this.import(this.specifier);
    } catch (error) {
      this.#failure = error;
    }
  }

  #resolved(): string | undefined {
    const url = import.meta.resolve(this.specifier);
    return url.startsWith("file:") ? url : undefined;
  }

  #locate(): string {
    try {
      if (!this.#failure && !this.#resolved() && canRequireOwn()) resolveNow(this.specifier);
    } catch (error) {
      this.#failure = error;
    }
    return !this.#failure && this.#resolved() || installOrExplain(this.specifier, this.#failure);
  }

  /** Has Deno fetch every library declared so far, where {@link module} would be unable to. */
  static async prepare(confined: boolean): Promise<void> {
    const skipsRare = !confined && !IS_EXECUTABLE && mayInstall();
    const wanted = libraries.filter((one) =>
      !one.loaded && !one.#url && !one.#failure && !(skipsRare && one.need === "rare")
    );
    // Only JavaScript can be read from Deno's cache without a permission.
    for (const one of wanted) if (one instanceof Wasm) await one.#tryImport();
    const waiting = wanted.filter((one) => one instanceof Library);
    if (waiting.length === 0) return;
    // Deno fetches what a module might import, though none of it runs.
    const code = waiting.map(({ specifier }) => `() => import("${specifier}");`).join("");
    if (!IS_EXECUTABLE) {
      await import(`data:text/javascript,${encodeURIComponent(code)}`).catch(() => {});
    }
    const missing = waiting.filter((one) => !(one.#url = one.#resolved()));
    if (missing.length === 0) return;
    // Only an import tells why. Each may wait for a network that is not there, so one must do.
    const [first, ...others] = missing;
    await first!.#tryImport();
    const failure = isLeftToProject(first!.#failure)
      ? first!.#failure
      : "Deno could not download it";
    for (const one of others) one.#failure = failure;
  }
}

/** A package's JavaScript. */
export class Library<T> extends Package<T> {
  constructor(specifier: string, need: Need = "common") {
    super(specifier, need);
  }

  protected read(url: string): T {
    return requireUrl(url) as T;
  }

  protected import(specifier: string): Promise<T> {
    return import(specifier);
  }
}

/** A package's WebAssembly. Unlike `load`, `module` needs leave to read Deno's cache. */
export class Wasm extends Package<WebAssembly.Module> {
  protected read(url: string): WebAssembly.Module {
    return new WebAssembly.Module(Deno.readFileSync(new URL(url)));
  }

  protected import(specifier: string): Promise<WebAssembly.Module> {
    return importWasm(specifier);
  }
}

/** A package's file, as text. Unlike `load`, `module` needs leave to read Deno's cache. */
export class PackageText extends Package<string> {
  protected read(url: string): string {
    return Deno.readTextFileSync(new URL(url));
  }

  protected import(specifier: string): Promise<string> {
    return importText(specifier);
  }
}

/** Has Deno resolve a package without waiting. Where it has not even found the parser, it cannot. */
function resolveNow(specifier: string): void {
  const folder = packagesFolder(PARSER);
  if (!folder) return;
  // A download within `require` would hang, if this process has made one before.
  download(specifier, folder);
  requireUrl(import.meta.resolve(packageFile(specifier)));
}

/** The module that imports a package by its literal name, as a path from this folder. */
export function packageFile(specifier: string): string {
  return `./packages/${nameOf(specifier).replace("@", "").replace(/\W/g, "_")}.ts`;
}

function nameOf(specifier: string): string {
  return /^npm:(.+?)@/.exec(specifier)![1]!;
}

/** From now on, libraries are loaded by `require` alone. Gives the folders that hold packages. */
export function sealLibraries(): string[] {
  sealed = true;
  return libraries.flatMap(({ specifier }) => packagesFolder(specifier) ?? []);
}

/** The URL of the folder in which Deno has found a package, if it has. */
function packagesFolder(specifier: string): string | undefined {
  const url = import.meta.resolve(specifier);
  const at = url.lastIndexOf(`/${nameOf(specifier)}/`);
  return url.startsWith("file:") && at >= 0 ? url.slice(0, at + 1) : undefined;
}

/** Whether this program's modules lie on the disk, and it may do all that `require` takes for them. */
export function canRequireOwn(): boolean {
  return !IS_EXECUTABLE && import.meta.url.startsWith("file:") && mayInstall();
}

/** Loads the module at a `file:` URL, without waiting. */
export function requireUrl(url: string): unknown {
  return builtin("node:module").createRequire(url)(builtin("node:url").fileURLToPath(url));
}

interface Builtins {
  "node:async_hooks": typeof import("node:async_hooks");
  "node:console": typeof import("node:console");
  "node:module": typeof import("node:module");
  "node:url": typeof import("node:url");
  "node:zlib": typeof import("node:zlib");
}

/** Kept from its first use, since the sandbox replaces the global one. */
let getBuiltinModule: ((name: string) => unknown) | undefined;

/** A `node:` module. Importing one in the usual way would add a third to every start-up. */
export function builtin<N extends keyof Builtins>(name: N): Builtins[N] {
  getBuiltinModule ??= globalThis.process.getBuiltinModule;
  return getBuiltinModule(name) as Builtins[N];
}
