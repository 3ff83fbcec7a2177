/**
 * These are imported outright. What keeps them from a plain run is that no specifier which Deno can
 * analyse leads from `main.ts` to this folder.
 */
export { default as ts } from "npm:typescript@6.0.3";
export { default as DENO_TYPES } from "npm:@types/deno@2.7.0/index.d.ts" with { type: "text" };
