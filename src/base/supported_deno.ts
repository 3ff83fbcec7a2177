/** Refuses a Deno that is too old. It is imported first, and any Deno 2 must be able to run it. */

/** The first release that has `import defer` and imports of text. */
export const OLDEST_DENO = "2.8.0";

const rank = (version: string) => version.split(".", 2).reduce((sum, n) => sum * 1000 + +n, 0);

if (rank(Deno.version.deno) < rank(OLDEST_DENO)) {
  console.error(`mucgly: error: Deno ${OLDEST_DENO} or later is needed, not ${Deno.version.deno}`);
  Deno.exit(1);
}
