/** Refuses a Deno that is too old. This file is imported first, and must run on any Deno 2. */

/** Mucgly needs `import defer`, imports of text, and `stripTypeScriptTypes` from `node:module`. */
export const OLDEST_DENO = "2.8.2";

const rank = (version: string) =>
  version.split(".", 3).reduce((sum, part) => sum * 1000 + parseInt(part), 0);

if (rank(Deno.version.deno) < rank(OLDEST_DENO)) {
  console.error(`mucgly: error: Deno ${OLDEST_DENO} or later is needed, not ${Deno.version.deno}`);
  Deno.exit(1);
}
