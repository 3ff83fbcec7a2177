export { default } from "npm:@types/deno@2.7.0/index.d.ts" with { type: "text" };
