/** Defines the public options for parsing and formatting a document. */
import type { Inline, Position, Style } from "./tree.ts";

/** The languages that comments and pages may be written in. */
export type Markup = "rdoc" | "markdown" | "tomdoc" | "rd";

export function isMarkup(name: unknown): name is Markup {
  return name === "rdoc" || name === "markdown" || name === "tomdoc" || name === "rd";
}

/** Where a document comes from, and additions to the markup. */
export interface ParseOptions {
  /** What the document is written in, unless its `:markup:` line says; `rdoc` by default. */
  markup?: Markup;
  /** The document's name, for messages and for `include`. */
  file?: string;
  /**
   * Reads the file that `:include:` names in the file `from`. The returned `name` identifies it in
   * messages and in the check for cycles. Without this option `:include:` is an error.
   */
  include?: (name: string, from: string | undefined) => { name: string; text: string };
  /** More `:name: argument` lines. Returned markup takes the line's place and indentation. */
  directives?: Record<string, (argument: string, position: Position) => string | void>;
  /** More markers like `*word*`, each one punctuation character: `{ "~": "del" }`. */
  wordPairs?: Record<string, Style | "code">;
  /** More tags like `<b>`: `{ key: "kbd" }`. */
  tags?: Record<string, Style | "code">;
  /** Replacements in plain text, outside code and escapes. `undefined` leaves a match alone. */
  patterns?: { pattern: RegExp; replace: (match: RegExpExecArray) => Inline | undefined }[];
}

/** How a document is written out. */
export interface FormatOptions {
  /** Write a whole HTML page with a table of contents. Markdown ignores it. */
  standalone?: boolean;
  /** The title of a standalone page that has neither `:title:` nor a heading. */
  title?: string;
  /** Resolves names outside this document. Its own headings need no resolver. */
  references?: References;
  /** Receives a warning for each `rdoc-ref:` that cannot be resolved. */
  warn?: (message: string, line: number, file?: string) => void;
}

/** Finds what the names on one page refer to. `CrossReferences.from` makes one. */
export interface References {
  /**
   * The URL for `name`, and the text to show if that is not the name itself. `context` is where
   * the name stands: in running text, as a whole piece of code, or as the target of a link. Plain
   * lower-case words in running text are not offered.
   */
  resolve(
    name: string,
    context: "text" | "code" | "link",
  ): { url: string; label?: string } | undefined;
  /** Rewrites `url`, which is relative to the site's top folder, for this page. */
  fromRoot?(url: string): string;
  /** HTML that lists the site's pages, for the side of a standalone page. */
  menu?(): string;
}
