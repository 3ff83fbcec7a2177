/**
 * Whether this program was made by `deno compile`. An executable starts itself without arguments
 * for Deno, holds its large files in place of fetching them, and starts no worker of its own code.
 * tests/support/executable.ts takes those branches under `deno run`.
 */
export const IS_EXECUTABLE: boolean = Deno.build.standalone;
