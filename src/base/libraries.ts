/**
 * Libraries, loaded on first use. Macros call `Mucgly.load` and `Mucgly.source` without `await`,
 * so loading must be synchronous: it goes through `require`. The `import()` calls are never run.
 * They give the types, and put each package in the module graph, which is what Deno downloads and
 * `deno compile` embeds.
 */
const LIBRARIES = {
  acorn: { url: () => import.meta.resolve("acorn"), module: () => import("acorn") },
  acornTypeScript: {
    url: () => import.meta.resolve("@sveltejs/acorn-typescript"),
    module: () => import("@sveltejs/acorn-typescript"),
  },
  csv: {
    url: () => import.meta.resolve("csv-parse/sync"),
    module: () => import("csv-parse/sync"),
  },
  diff: { url: () => import.meta.resolve("diff"), module: () => import("diff") },
  glob: { url: () => import.meta.resolve("picomatch"), module: () => import("picomatch") },
  iconv: { url: () => import.meta.resolve("iconv-lite"), module: () => import("iconv-lite") },
  json: { url: () => import.meta.resolve("jsonc-parser"), module: () => import("jsonc-parser") },
  toml: {
    url: () => import.meta.resolve("toml-eslint-parser"),
    module: () => import("toml-eslint-parser"),
  },
  yaml: {
    // The package's build for Node reads environment variables, which needs a permission.
    url: () => new URL("../browser/index.js", import.meta.resolve("yaml")).href,
    module: () => import("yaml"),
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
  "node:module": typeof import("node:module");
  "node:path": typeof import("node:path");
  "node:url": typeof import("node:url");
}

/** A `node:` module. Importing one in the usual way would add a third to every start-up. */
export function builtin<N extends keyof Builtins>(name: N): Builtins[N] {
  return globalThis.process.getBuiltinModule(name) as Builtins[N];
}
