/**
 * The `mucgly` command when it is run, and the library when it is imported.
 *
 * @module
 */
import "./src/base/supported_deno.ts";
import { main } from "./src/cli/main.ts";

export * from "./mod.ts";

// This is not awaited, or Deno would blame this module for a macro's promise that never settles.
if (import.meta.main) main(import.meta.url);
