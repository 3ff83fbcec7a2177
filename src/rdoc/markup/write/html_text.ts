/** Reduces blocks of HTML to their text, for terminals and stores. */
import { type Block, type Inline, plainText } from "../tree.ts";

/** Any block but one of HTML. */
export type TextBlock = Exclude<Block, { type: "html" }>;

const NEW_PARAGRAPH = /^<\/?(?:p|div|h\d|li|d[dt]|tr|summary|caption|blockquote|br|hr|pre)\b/i;
const NEW_CELL = /^<t[dh]\b/i;

/** Replaces each block of HTML with paragraphs of its text. Each row of a table is a paragraph. */
export function withoutHtml(blocks: readonly Block[]): TextBlock[] {
  return blocks.flatMap((block) => block.type === "html" ? textBlocks(block.children) : block);
}

function textBlocks(nodes: readonly Inline[]): TextBlock[] {
  const parts = [{ text: "", isVerbatim: false }];
  for (const node of nodes) {
    const last = parts.at(-1)!;
    if (node.type !== "html") last.text += plainText([node]);
    else if (NEW_PARAGRAPH.test(node.tag)) {
      parts.push({ text: "", isVerbatim: /^<pre/i.test(node.tag) });
    } else if (NEW_CELL.test(node.tag) && last.text.trim()) last.text += " | ";
  }
  return parts.filter(({ text }) => text.trim()).map(({ text, isVerbatim }) =>
    isVerbatim ? { type: "verbatim", text: text.replace(/^\n+/, "").trimEnd() } : {
      type: "paragraph",
      children: [{ type: "text", text: text.replace(/\s+/g, " ").trim(), literal: true }],
    }
  );
}
