/**
 * Converts RDoc, Markdown, TomDoc or RD to HTML or Markdown. That needs no permissions, and expands
 * no macros.
 *
 * `render` does it all in one call. For more control, `parse` gives a document tree, `toHtml` and
 * `toMarkdown` write it, and `CrossReferences` links the pages of a site. `api` reads the
 * documentation of Ruby and C sources.
 *
 * @module
 */

export { api, type ReadOptions } from "./api.ts";
export type {
  Api,
  ApiAttribute,
  ApiClass,
  ApiConstant,
  ApiMember,
  ApiMethod,
  ApiMixin,
  ApiPage,
  ApiSection,
  Documented,
  Visibility,
} from "./sources/api.ts";
export type { ApiOptions } from "./sources/options.ts";
export { CrossReferences, type CrossReferencesOptions } from "./markup/links/cross_references.ts";
export { RdocError } from "./markup/error.ts";
export { toHtml } from "./markup/write/html.ts";
export { toMarkdown } from "./markup/write/markdown.ts";
export type { FormatOptions, Markup, ParseOptions, References } from "./markup/options.ts";
export { parse } from "./markup/parse.ts";
export { render, type RenderOptions } from "./markup/render.ts";
export type {
  Alignment,
  Block,
  Document,
  Inline,
  ListItem,
  ListStyle,
  Position,
  Style,
} from "./markup/tree.ts";
