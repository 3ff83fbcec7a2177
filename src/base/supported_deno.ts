/** Refuses a Deno that is too old. Every Deno 2 must be able to parse and run this file. */

/** The first release that has `import defer` and imports of text. */
export const OLDEST_DENO = "2.8.0";

/** A command says so in one line and exits. A library throws. */
export function requireSupportedDeno(isCommand: boolean): void {
  const rank = (version: string) => version.split(".", 2).reduce((sum, n) => sum * 1000 + +n, 0);
  if (rank(Deno.version.deno) >= rank(OLDEST_DENO)) return;
  const problem = `Mucgly needs Deno ${OLDEST_DENO} or later, and this is ${Deno.version.deno}`;
  if (!isCommand) throw new Error(problem);
  console.error(`mucgly: error: ${problem}`);
  Deno.exit(1);
}
