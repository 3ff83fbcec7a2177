/**
 * Exports the loaded TypeScript package. This is a JavaScript file so that `libraries.ts` can
 * attach the package's types to it, and export `ts` as both a value and a namespace of types.
 */
import { loadTypeScript } from "../base/typescript.ts";

export default loadTypeScript();
