import { PackageText } from "../base/libraries.ts";

// @ts-types="npm:typescript@6.0.3"
export { default as ts } from "./typescript.js";

export const DENO_TYPES: string = await new PackageText("npm:@types/deno@2.7.0/index.d.ts").load();
