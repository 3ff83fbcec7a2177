/** Gives Deno's `node:` modules at their first use. A plain import would add a third to start-up. */

interface Builtins {
  "node:async_hooks": typeof import("node:async_hooks");
  "node:console": typeof import("node:console");
  "node:module": typeof import("node:module");
  "node:worker_threads": typeof import("node:worker_threads");
  "node:zlib": typeof import("node:zlib");
}

/** The function is kept from its first use, because the sandbox replaces the global one. */
let getBuiltinModule: ((name: string) => unknown) | undefined;

export function builtin<N extends keyof Builtins>(name: N): Builtins[N] {
  getBuiltinModule ??= globalThis.process.getBuiltinModule;
  return getBuiltinModule(name) as Builtins[N];
}
