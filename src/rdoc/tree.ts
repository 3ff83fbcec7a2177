/** A parsed document. It is plain data: it can be inspected, changed or stored as JSON. */
export interface Document {
  /** The argument of `:title:`. */
  title?: string;
  blocks: Block[];
}

/** A place in the source. Lines count from 1. */
export interface Position {
  file?: string;
  line: number;
}

/** Anything that takes whole lines. */
export type Block =
  | { type: "paragraph"; children: Inline[] }
  | { type: "heading"; level: number; id: string; children: Inline[] }
  | { type: "verbatim"; text: string }
  | { type: "quote"; blocks: Block[] }
  | { type: "list"; style: ListStyle; start: number; items: ListItem[] }
  | { type: "rule" };

/** How items are marked, in order: `*` or `-`, `1.`, `a.`, `A.`, `[label]` and `label::`. */
export type ListStyle = "bullet" | "number" | "lower" | "upper" | "label" | "note";

/** One entry of a list. Only `label` and `note` lists have labels; several may share a body. */
export interface ListItem {
  labels: Inline[][];
  blocks: Block[];
}

/**
 * Anything inside a line. No text is escaped yet, and a `target` is as the author wrote it: the
 * formatters resolve and vet it. `literal` text is never read as a cross-reference.
 */
export type Inline =
  | { type: "text"; text: string; literal?: boolean }
  | { type: "code"; text: string }
  | { type: "styled"; style: Style; children: Inline[] }
  | { type: "link"; target: string; children: Inline[]; id?: string; position?: Position }
  | { type: "image"; target: string; alt: string }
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
    else text += node.type === "break" ? " " : node.text;
  }
  return text;
}

/** Replaces each match of the global `pattern` for which `replace` gives a node. */
export function replaceInText(
  text: string,
  pattern: RegExp,
  replace: (match: RegExpExecArray) => Inline | undefined,
): Inline[] {
  const nodes: Inline[] = [];
  let done = 0;
  for (const match of text.matchAll(pattern)) {
    const node = match[0] === "" ? undefined : replace(match);
    if (!node) continue;
    if (match.index > done) nodes.push({ type: "text", text: text.slice(done, match.index) });
    nodes.push(node);
    done = match.index + match[0].length;
  }
  if (done < text.length) nodes.push({ type: "text", text: text.slice(done) });
  return nodes;
}
