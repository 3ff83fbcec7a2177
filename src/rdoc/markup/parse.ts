/** Parses a document in any of the four markups into the tree that they share. */
import type { Markup, ParseOptions } from "./options.ts";
import { parseBlocks, rdocMark } from "./read/blocks.ts";
import { prepare } from "./read/directives.ts";
import { parseInline } from "./read/inline.ts";
import type { Line } from "./read/lines.ts";
import defer * as markdown from "./read/markdown_blocks.ts";
import { parseRd } from "./read/rd.ts";
import { buildSyntax, type Syntax } from "./read/syntax.ts";
import { tomdocToRdoc } from "./read/tomdoc.ts";
import type { Document } from "./tree.ts";

/**
 * Parses a document. What is not markup is text, so only a failed `:include:` and nesting beyond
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
  const { lines, markup, title } = prepare(text, options);
  return { ...title !== undefined && { title }, ...parseLines(lines, markup, syntax) };
}

/** Parses lines whose directives have been carried out. */
export function parseLines(lines: Line[], markup: Markup, syntax: Syntax): Document {
  if (markup === "markdown") return { markup, blocks: markdown.parseMarkdown(lines) };
  if (markup === "rd") return { markup, blocks: parseRd(lines) };
  const rdoc = { markOf: rdocMark, inline: (text: readonly Line[]) => parseInline(text, syntax) };
  if (markup === "tomdoc") return { markup, blocks: parseBlocks(tomdocToRdoc(lines), rdoc) };
  return { blocks: parseBlocks(lines, rdoc) };
}
