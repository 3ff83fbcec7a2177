/**
 * Exports the loaded TypeScript package. With this file between, `ts` can name both the value and
 * its namespace of types.
 */
import { loadTypeScript } from "../base/typescript.ts";

export default loadTypeScript();
