/** Converts a comment from its stored form back to a document tree. */
import { parseInline } from "../markup/read/inline.ts";
import { buildSyntax } from "../markup/read/syntax.ts";
import type { Alignment, Block, Inline, ListStyle } from "../markup/tree.ts";
import { fieldOf, listOf, textOf, type Value } from "./values.ts";
import { LIST_TYPES } from "./write_comment.ts";

/** Typography is off, because it would turn the `--` of a flag such as `--all` into a dash. */
const SYNTAX = { ...buildSyntax({}), typography: false };

/** Returns the blocks of a stored comment. Parts of an unknown type are left out. */
export function commentBlocks(value: Value | undefined): Block[] {
  const field = (name: string) => fieldOf(value, name);
  const parts = listOf(field("@parts"));
  switch (textOf(value).replace("RDoc::Markup::", "")) {
    case "Document":
      return parts.flatMap(commentBlocks);
    case "Paragraph":
    case "IndentedParagraph": {
      const text = parts.map((part) => typeof part === "string" ? part : "<br>").join("");
      return text.trim() ? [{ type: "paragraph", children: inline(text) }] : [];
    }
    case "Heading": {
      const level = Math.min(Math.max(Number(field("level")) || 1, 1), 6);
      return [{ type: "heading", level, id: "", children: inline(field("text")) }];
    }
    case "Verbatim":
    case "Raw":
      return [{ type: "verbatim", text: parts.map(textOf).join("").trimEnd() }];
    case "Rule":
      return [{ type: "rule" }];
    case "BlockQuote":
      return [{ type: "quote", blocks: parts.flatMap(commentBlocks) }];
    case "List": {
      const style = Object.entries(LIST_TYPES).find(([, type]) => type === textOf(field("@type")));
      const items = listOf(field("@items")).map((item) => ({
        labels: [fieldOf(item, "@label") ?? []].flat().map(inline),
        blocks: listOf(fieldOf(item, "@parts")).flatMap(commentBlocks),
      }));
      return [{ type: "list", style: (style?.[0] ?? "bullet") as ListStyle, start: 1, items }];
    }
    case "Table": {
      const row = (cells: Value | undefined) => listOf(cells).map(inline);
      const align = listOf(field("@align")).map((side) => (textOf(side) || null) as Alignment);
      return [{
        type: "table",
        align,
        header: row(field("@header")),
        rows: listOf(field("@body")).map(row),
      }];
    }
    default:
      return [];
  }
}

function inline(text: Value | undefined): Inline[] {
  return parseInline([{ line: 1, indent: 0, text: textOf(text).replaceAll("\n", " ") }], SYNTAX);
}
