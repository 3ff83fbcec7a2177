/** The release. A test holds it equal to the one in `deno.json` and `package.json`. */
export const VERSION = "1.0.0";
