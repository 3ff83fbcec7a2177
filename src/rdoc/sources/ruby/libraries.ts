/**
 * Prism, Ruby's own parser, compiled to WebAssembly. Only that file of the package is used: its
 * JavaScript needs `node:wasi`, and takes several times as long as the parse to read the result.
 */

/** Never called. Being literal, it has Deno download and embed the package. */
export const EMBED_PRISM = (): Promise<unknown> => import("npm:@ruby/prism@1.9.0");

export const PRISM_URL = (): string => import.meta.resolve("npm:@ruby/prism@1.9.0");

let compiled: WebAssembly.Module | undefined;

/** Reads Deno's cache, unless {@link loadPrism} has run. */
export function prismModule(): WebAssembly.Module {
  return compiled ??= new WebAssembly.Module(Deno.readFileSync(new URL("prism.wasm", PRISM_URL())));
}

/** Unlike a read of Deno's cache, an import needs no permission. An executable needs none to read itself. */
export async function loadPrism(): Promise<void> {
  if (Deno.build.standalone) return;
  const specifier = "npm:@ruby/prism@1.9.0/src/prism.wasm";
  // @ts-ignore: TypeScript does not know of source-phase imports.
  compiled ??= await import.source(specifier);
}
