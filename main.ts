/**
 * The `mucgly` command when it is run, and the library when it is imported.
 *
 * @module
 */
import "./src/base/supported_deno.ts";
import { main } from "./src/cli/main.ts";

export * from "./mod.ts";

// Not awaited: Deno would report a macro's never-settling promise as this module's own fault.
if (import.meta.main) main(import.meta.url);
