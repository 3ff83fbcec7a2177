/**
 * RDoc markup in, HTML or Markdown out. Needs no permissions and knows nothing of macros.
 *
 * `render` does it all in one call. For more control, `parse` gives a document tree, `toHtml` and
 * `toMarkdown` write it, and `CrossReferences` links the pages of a site.
 *
 * @module
 */

export { CrossReferences, type CrossReferencesOptions } from "./cross_references.ts";
export { RdocError } from "./error.ts";
export { toHtml } from "./html.ts";
export { toMarkdown } from "./markdown.ts";
export type { FormatOptions, ParseOptions, References } from "./options.ts";
export { parse } from "./parse.ts";
export { render, type RenderOptions } from "./render.ts";
export type { Block, Document, Inline, ListItem, ListStyle, Position, Style } from "./tree.ts";
