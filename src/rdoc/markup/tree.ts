/** Defines the document tree, which every parser produces and every formatter reads. */

/** A parsed document. It is plain data: it can be inspected, changed or stored as JSON. */
export interface Document {
  /** The argument of `:title:`. */
  title?: string;
  /** The markup that the document was written in. It is absent for RDoc. */
  markup?: "markdown" | "tomdoc" | "rd";
  /** The content, from top to bottom. */
  blocks: Block[];
}

/** A place in the source. */
export interface Position {
  /** The `file` option, or the name that `include` gave. */
  file?: string;
  /** Counted from 1. */
  line: number;
}

/**
 * A part of a document that takes whole lines. An `html` block is a run of tags and text from
 * Markdown.
 */
export type Block =
  | { type: "paragraph"; children: Inline[] }
  | { type: "heading"; level: number; id: string; children: Inline[] }
  | { type: "verbatim"; text: string; language?: string }
  | { type: "quote"; blocks: Block[] }
  | { type: "list"; style: ListStyle; start: number; items: ListItem[] }
  | { type: "table"; align: Alignment[]; header: Inline[][]; rows: Inline[][][] }
  | { type: "html"; children: Inline[] }
  | { type: "rule" };

/** How the cells of a table's column line up; `null` leaves it to the viewer. */
export type Alignment = "left" | "center" | "right" | null;

/** How items are marked, in order: `*` or `-`, `1.`, `a.`, `A.`, `[label]` and `label::`. */
export type ListStyle = "bullet" | "number" | "lower" | "upper" | "label" | "note";

/** One entry of a list. */
export interface ListItem {
  /** Empty except in `label` and `note` lists, where several may share a body. */
  labels: Inline[][];
  /** The body. */
  blocks: Block[];
}

/**
 * Anything inside a line. No text is escaped yet, and a `target` is as the author wrote it: the
 * formatters resolve and vet it. `literal` text is never read as a cross-reference. A
 * `rooted` target was written with `link:`, and starts from the top folder of the site. An `html`
 * node is one opening or closing tag, which the formatters sanitize.
 */
export type Inline =
  | { type: "text"; text: string; literal?: boolean }
  | { type: "code"; text: string }
  | { type: "styled"; style: Style; children: Inline[] }
  | {
    type: "link";
    target: string;
    children: Inline[];
    id?: string;
    position?: Position;
    rooted?: boolean;
  }
  | { type: "image"; target: string; alt: string; rooted?: boolean }
  | { type: "html"; tag: string }
  | { type: "break" };

/** A typeface, named after the HTML element that shows it. */
export type Style =
  | "strong"
  | "em"
  | "del"
  | "ins"
  | "mark"
  | "kbd"
  | "samp"
  | "var"
  | "cite"
  | "small"
  | "sub"
  | "sup";

/** The words of `nodes`, without their markup. */
export function plainText(nodes: readonly Inline[]): string {
  let text = "";
  for (const node of nodes) {
    if ("children" in node) text += plainText(node.children);
    else if (node.type === "image") text += node.alt;
    else if (node.type !== "html") text += node.type === "break" ? " " : node.text;
  }
  return text;
}
