/**
 * The `mucgly` command when it is run, and the library when it is imported.
 *
 * @module
 */
export * from "./mod.ts";

// Not awaited: Deno would report a macro's never-settling promise as this module's own fault.
if (import.meta.main) import("./src/cli/main.ts").then(({ main }) => main(Deno.args));
