/** Loads Deno's `node:` modules at their first use. A plain import would slow start-up by a third. */

interface Builtins {
  "node:async_hooks": typeof import("node:async_hooks");
  "node:console": typeof import("node:console");
  "node:module": typeof import("node:module");
  "node:worker_threads": typeof import("node:worker_threads");
  "node:zlib": typeof import("node:zlib");
}

/** The original `process.getBuiltinModule`. It is saved because the sandbox replaces it. */
let getBuiltinModule: ((name: string) => unknown) | undefined;

export function builtin<N extends keyof Builtins>(name: N): Builtins[N] {
  getBuiltinModule ??= globalThis.process.getBuiltinModule;
  return getBuiltinModule(name) as Builtins[N];
}
