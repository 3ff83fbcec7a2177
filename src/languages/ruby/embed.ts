// deno-lint-ignore-file no-import-prefix
/**
 * Given to `deno compile --include`, this puts Ruby into the executable. Nothing imports it, so
 * nobody else downloads the package. The version must be the one in `interpreter.ts`.
 *
 * @module
 */
import "npm:@ruby/3.4-wasm-wasi@2.10.1/dist/browser";
