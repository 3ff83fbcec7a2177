/** Tells an executable from a run under Deno. */

/**
 * True if this program was made by `deno compile`. An executable restarts itself without Deno's
 * arguments, holds its large files instead of fetching them, and starts no worker on its own code.
 * tests/support/executable.ts takes those branches under `deno run`.
 */
export const IS_EXECUTABLE: boolean = Deno.build.standalone;
