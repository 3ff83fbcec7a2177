/** Builds the nodes for footnotes, which Markdown and RD have. */
import type { Block, Inline } from "../tree.ts";

/** Makes the raised number that links to a footnote. The note links back only to its first mark. */
export function footnoteMark(number: number, isFirst = true): Inline {
  const link: Inline = {
    type: "link",
    target: `#footnote-${number}`,
    children: [{ type: "text", text: String(number) }],
    ...isFirst && { id: `footmark-${number}` },
  };
  return { type: "styled", style: "sup", children: [link] };
}

/** Makes the blocks that end a document with footnotes: a rule, and a list of the notes. */
export function footnoteBlocks(notes: readonly Block[][]): Block[] {
  if (notes.length === 0) return [];
  const items = notes.map((note, index) => {
    const back: Inline = {
      type: "link",
      target: `#footmark-${index + 1}`,
      children: [{ type: "text", text: "↑" }],
      id: `footnote-${index + 1}`,
    };
    const opening = note[0]?.type === "paragraph" ? note[0].children : undefined;
    const children: Inline[] = [back, { type: "text", text: " " }, ...opening ?? []];
    const blocks: Block[] = [{ type: "paragraph", children }, ...note.slice(opening ? 1 : 0)];
    return { labels: [], blocks };
  });
  return [{ type: "rule" }, { type: "list", style: "number", start: 1, items }];
}
