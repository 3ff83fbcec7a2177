/** Mucgly's version. A test checks that `deno.json` and `package.json` have the same. */
export const VERSION = "1.2.0";
