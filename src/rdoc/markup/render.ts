/** Provides `render`, which parses and formats a document in one call. */
import { CrossReferences } from "./links/cross_references.ts";
import { toHtml } from "./write/html.ts";
import { toMarkdown } from "./write/markdown.ts";
import type { FormatOptions, ParseOptions } from "./options.ts";
import { parse } from "./parse.ts";

/** The options of the parser and of the formatters, and the choice of formatter. */
export interface RenderOptions extends ParseOptions, FormatOptions {
  /** The default is `html`. */
  format?: "html" | "markdown";
  /** Names to link, each with its URL. Not used if `references` is given. */
  symbols?: Record<string, string>;
}

/**
 * Converts a document to HTML or Markdown in one call.
 *
 * @example
 * ```ts
 * import { equal } from "node:assert/strict";
 * import { render } from "@mucgly/cli/rdoc";
 *
 * equal(render("A *bold* +move+"), "<p>A <strong>bold</strong> <code>move</code></p>\n");
 * equal(
 *   render("Call Set#add.", { format: "markdown", symbols: { "Set#add": "set.html#add" } }),
 *   "Call [Set#add](set.html#add).\n",
 * );
 * ```
 */
export function render(text: string, options: RenderOptions = {}): string {
  const { format = "html", symbols } = options;
  if (format !== "html" && format !== "markdown") {
    throw new TypeError(`Cannot render as "${format}": use html or markdown`);
  }
  const references = options.references ?? (symbols && new CrossReferences({ symbols }).from(""));
  return (format === "html" ? toHtml : toMarkdown)(parse(text, options), {
    ...options,
    references,
  });
}
