// deno-lint-ignore-file no-import-prefix
/**
 * Libraries, loaded on first use. Macros call `Mucgly.load` and `Mucgly.source` without `await`,
 * so loading must be synchronous: it goes through `require`. The `import()` calls are never run.
 * They give the types, and put each package in the module graph, which is what Deno downloads and
 * `deno compile` embeds.
 *
 * Packages are named in full, as `deno.json` pins them: its import map does not apply to a program
 * that imports `mod.ts` by path.
 */
const LIBRARIES = {
  acorn: {
    url: () => import.meta.resolve("npm:acorn@8.19.0"),
    module: () => import("npm:acorn@8.19.0"),
  },
  acornTypeScript: {
    url: () => import.meta.resolve("npm:@sveltejs/acorn-typescript@1.0.13"),
    module: () => import("npm:@sveltejs/acorn-typescript@1.0.13"),
  },
  csv: {
    url: () => import.meta.resolve("npm:csv-parse@7.0.3/sync"),
    module: () => import("npm:csv-parse@7.0.3/sync"),
  },
  diff: {
    url: () => import.meta.resolve("npm:diff@9.0.0"),
    module: () => import("npm:diff@9.0.0"),
  },
  glob: {
    url: () => import.meta.resolve("npm:picomatch@4.0.7"),
    module: () => import("npm:picomatch@4.0.7"),
  },
  iconv: {
    url: () => import.meta.resolve("npm:iconv-lite@0.7.3"),
    module: () => import("npm:iconv-lite@0.7.3"),
  },
  json: {
    url: () => import.meta.resolve("npm:jsonc-parser@3.3.1"),
    module: () => import("npm:jsonc-parser@3.3.1"),
  },
  toml: {
    url: () => import.meta.resolve("npm:toml-eslint-parser@1.0.3"),
    module: () => import("npm:toml-eslint-parser@1.0.3"),
  },
  yaml: {
    // The package's build for Node reads environment variables, which needs a permission.
    url: () => new URL("../browser/index.js", import.meta.resolve("npm:yaml@2.9.1")).href,
    module: () => import("npm:yaml@2.9.1"),
  },
};

type Name = keyof typeof LIBRARIES;
type Library<N extends Name> = Awaited<ReturnType<(typeof LIBRARIES)[N]["module"]>>;

const loaded = new Map<Name, unknown>();

export function library<N extends Name>(name: N): Library<N> {
  if (!loaded.has(name)) loaded.set(name, requireUrl(LIBRARIES[name].url()));
  return loaded.get(name) as Library<N>;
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
}

/** A `node:` module. Importing one in the usual way would add a third to every start-up. */
export function builtin<N extends keyof Builtins>(name: N): Builtins[N] {
  return globalThis.process.getBuiltinModule(name) as Builtins[N];
}
