import { Wasm } from "../../../base/libraries.ts";

/** Naming a type of the package has `deno cache` and `deno compile` fetch it. */
export type { ParseResult } from "npm:@ruby/prism@1.9.0/src/deserialize.js";

/**
 * Prism, Ruby's own parser, compiled to WebAssembly. Only that file of the package is used: its
 * JavaScript needs `node:wasi`, and takes several times as long as the parse to read the result.
 */
export const PRISM: Wasm = new Wasm("npm:@ruby/prism@1.9.0/src/prism.wasm", "rare");

/** Reads Deno's cache, unless {@link loadPrism} has run. */
export function prismModule(): WebAssembly.Module {
  return PRISM.module;
}

export async function loadPrism(): Promise<void> {
  await PRISM.load();
}
