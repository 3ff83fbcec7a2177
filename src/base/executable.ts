/**
 * All that differs in an executable made by `deno compile`. tests/support/executable.ts takes these
 * branches under `deno run`.
 */

/** It holds all of this program's modules and packages, and can fetch no others. */
export const IS_EXECUTABLE: boolean = Deno.build.standalone;

/** The arguments that start this program again. `forDeno` are those with which Deno finds it. */
export function restartArguments(forDeno: () => string[], own: string[]): string[] {
  return IS_EXECUTABLE ? own : [...forDeno(), ...own];
}

/** Compiles a package's `.wasm` file, without needing a permission. */
export async function importWasm(specifier: string): Promise<WebAssembly.Module> {
  // @ts-ignore: TypeScript does not know of source-phase imports.
  if (!IS_EXECUTABLE) return await import.source(specifier);
  return new WebAssembly.Module(Deno.readFileSync(embedded(specifier)));
}

/** The text of a package's file, without needing a permission. */
export async function importText(specifier: string): Promise<string> {
  if (IS_EXECUTABLE) return Deno.readTextFileSync(embedded(specifier));
  // Deno fetches no package for an `import()` of text, but does for a declaration.
  const code = `export { default } from "${specifier}" with { type: "text" }`;
  return (await import(`data:text/javascript,${encodeURIComponent(code)}`)).default;
}

function embedded(specifier: string): URL {
  return new URL(import.meta.resolve(specifier));
}
