/**
 * An npm package, loaded on first use. Each folder lists its own in a `libraries.ts`, named in full
 * with an exact version: an import map would not apply to a program that imports `mod.ts` by path.
 */
export class Library<T> {
  #module: T | undefined;

  /** `importer`, being literal, gives the types and has Deno download and embed the package. */
  constructor(readonly url: () => string, readonly importer: () => Promise<T>) {}

  /** For code that cannot wait, such as `Mucgly.load`. It goes through `require`. */
  get module(): T {
    return this.#module ??= requireUrl(this.url()) as T;
  }

  /** Quicker than {@link module}, which has to start Deno's support for Node. */
  async load(): Promise<T> {
    return this.#module ??= await this.importer();
  }
}

/** Loads the module at a `file:` URL, without waiting. */
export function requireUrl(url: string): unknown {
  return builtin("node:module").createRequire(url)(builtin("node:url").fileURLToPath(url));
}

interface Builtins {
  "node:async_hooks": typeof import("node:async_hooks");
  "node:child_process": typeof import("node:child_process");
  "node:console": typeof import("node:console");
  "node:module": typeof import("node:module");
  "node:url": typeof import("node:url");
  "node:zlib": typeof import("node:zlib");
}

/** A `node:` module. Importing one in the usual way would add a third to every start-up. */
export function builtin<N extends keyof Builtins>(name: N): Builtins[N] {
  return globalThis.process.getBuiltinModule(name) as Builtins[N];
}
