/**
 * Provides CommonJS's `require`, `module` and `exports`, for the same files that `import` reads.
 */
import { Fault } from "../../../base/fault.ts";
import { paths } from "../../../files/paths.ts";
import type { Namespace } from "./module.ts";

interface Instance {
  exports: unknown;
  loaded: boolean;
  readonly id: string;
  readonly filename: string;
  readonly path: string;
  readonly require: Require;
  readonly parent: object;
}

type Require = (specifier: string) => unknown;

/** What `require` needs of the loader. Paths are as the user would name them. */
export interface Sources {
  realPath(path: string): string;
  /** Gives the real path or the URL that a specifier names. */
  resolve(specifier: string, from: string): string;
  /** Loads a module of any kind, and gives its exports. */
  require(specifier: string, from: string): unknown;
}

export class CommonJs {
  /** The modules by their real paths. Code sees this object as `require.cache`. */
  readonly #cache: Record<string, Instance> = Object.create(null);

  constructor(readonly sources: Sources) {}

  /** Runs a file once, and gives its exports. In a cycle, these are the exports so far. */
  exportsOf(path: string, bind: () => (...values: unknown[]) => unknown): unknown {
    const filename = this.sources.realPath(path);
    const known = this.#cache[filename];
    if (known) return known.exports;
    const [folder, require] = [paths.dirname(filename), this.requireFrom(path)];
    const module = this.#cache[filename] = {
      exports: {},
      loaded: false as boolean,
      id: filename,
      filename,
      path: folder,
      require,
      // A module without a parent would take itself for the main program.
      parent: {},
    };
    try {
      bind().call(module.exports, module.exports, require, module, filename, folder);
    } catch (error) {
      delete this.#cache[filename];
      throw error;
    }
    module.loaded = true;
    return module.exports;
  }

  requireFrom(path: string): Require {
    const { sources } = this;
    return Object.assign(asRequire((specifier) => sources.require(specifier, path)), {
      resolve: asRequire((specifier) => sources.resolve(specifier, path)),
      cache: this.#cache,
    });
  }
}

/**
 * Wraps `find`, so that its failures have the caller's position, and the `code` by which programs
 * recognize a missing module.
 */
function asRequire(find: Require): Require {
  return function require(specifier) {
    try {
      return find(specifier);
    } catch (error) {
      if (error instanceof Fault && !error.location && !("code" in error)) {
        Error.captureStackTrace(Object.assign(error, { code: "MODULE_NOT_FOUND" }), require);
      }
      throw error;
    }
  };
}

/** Makes the namespace that `import` sees for a `module.exports`. */
export function namespaceOf(exports: unknown): Namespace {
  const namespace: Namespace = Object.setPrototypeOf({}, null);
  for (const name of Object(exports) === exports ? Object.keys(exports as object) : []) {
    try {
      namespace[name] = (exports as Namespace)[name];
    } catch {
      // A getter that throws must not fail an import of other names.
      namespace[name] = undefined;
    }
  }
  namespace.default = exports;
  return namespace;
}
