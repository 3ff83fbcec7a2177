/**
 * Mucgly expands macros that sit in the middle of any text.
 *
 * ```ts
 * import { expand } from "@mucgly/cli";
 * import assert from "node:assert/strict";
 *
 * assert.equal(await expand("one and three: -<.1 + 3>-"), "one and three: 4");
 * ```
 *
 * @module
 */
export { MucglyError, type Step } from "./src/base/mucgly_error.ts";
export { expand, Expander } from "./src/engine/library/expander.ts";
export type { Options } from "./src/engine/library/options.ts";
export { compile, type Template } from "./src/engine/library/template.ts";
export type { Mucgly } from "./src/engine/members/mucgly.ts";
export type { FileReader, FileSystem, FileWriter, FolderEntry } from "./src/files/file_system.ts";
export { MemoryFileSystem } from "./src/files/memory_file_system.ts";
export type { Permissions } from "./src/files/permitted_file_system.ts";
export type { HookSettings } from "./src/syntax/hooks.ts";
