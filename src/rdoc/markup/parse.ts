import { parseBlocks } from "./read/blocks.ts";
import { readLines } from "./read/lines.ts";
import type { ParseOptions } from "./options.ts";
import { buildSyntax } from "./read/syntax.ts";
import type { Document } from "./tree.ts";

/**
 * Parses RDoc markup. What is not markup is text, so only a failed `:include:` and nesting beyond
 * the limit throw an `RdocError`.
 *
 * @example
 * ```ts
 * import { deepEqual } from "node:assert/strict";
 * import { parse } from "@mucgly/cli/rdoc";
 *
 * deepEqual(parse("== Usage").blocks, [
 *   { type: "heading", level: 2, id: "usage", children: [{ type: "text", text: "Usage" }] },
 * ]);
 * ```
 */
export function parse(text: string, options: ParseOptions = {}): Document {
  const syntax = buildSyntax(options);
  const { lines, title } = readLines(text, options);
  const blocks = parseBlocks(lines, syntax);
  return title === undefined ? { blocks } : { title, blocks };
}
