/** Gives the checker the TypeScript package, with its types. */
// @ts-types="npm:typescript@6.0.3"
export { default as ts } from "./typescript.js";
