/**
 * The `mucgly` command when it is run, and the library when it is imported.
 *
 * @module
 */
import type * as library from "./mod.ts";
import { requireSupportedDeno } from "./src/base/supported_deno.ts";

// An older Deno cannot parse the other modules, so they are imported only after this check.
requireSupportedDeno(import.meta.main);

const loaded: typeof library = await import("./mod.ts");

export const compile: typeof library.compile = loaded.compile;
export const expand: typeof library.expand = loaded.expand;
export const Expander: typeof library.Expander = loaded.Expander;
export const MemoryFileSystem: typeof library.MemoryFileSystem = loaded.MemoryFileSystem;
export const MucglyError: typeof library.MucglyError = loaded.MucglyError;
export type * from "./mod.ts";
export type Expander = library.Expander;
export type MemoryFileSystem = library.MemoryFileSystem;
export type MucglyError = library.MucglyError;

// Not awaited: Deno would report a macro's never-settling promise as this module's own fault.
if (import.meta.main) (await import("./src/cli/main.ts")).main(import.meta.url);
