/**
 * The `mucgly` command when it is run, and the library when it is imported.
 *
 * @module
 */
import { Late } from "./src/base/late.ts";

export * from "./mod.ts";

async function command(): Promise<never> {
  const { main } = await import("./src/cli/main.ts");
  await Late.prepare(false);
  return await main(Deno.args);
}

// Not awaited: Deno would report a macro's never-settling promise as this module's own fault.
if (import.meta.main) command();
