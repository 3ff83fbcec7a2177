import { escapeHtml } from "./escape_html.ts";
import { Linker } from "../links/linker.ts";
import type { FormatOptions } from "../options.ts";
import { wrapInPage } from "./page.ts";
import type { Block, Document, Inline, ListItem, ListStyle } from "../tree.ts";

const LISTS: Record<ListStyle, readonly [element: string, attributes: string]> = {
  bullet: ["ul", ""],
  number: ["ol", ""],
  lower: ["ol", ' type="a"'],
  upper: ["ol", ' type="A"'],
  label: ["dl", ' class="label-list"'],
  note: ["dl", ' class="note-list"'],
};

/** Writes `document` as an HTML fragment or, with `standalone`, as a whole page. */
export function toHtml(document: Document, options: FormatOptions = {}): string {
  const body = blocksHtml(document.blocks, new Linker(document, options));
  return options.standalone ? wrapInPage(body, document, options.title) : body;
}

function blocksHtml(blocks: readonly Block[], linker: Linker): string {
  return concat(blocks, (block) => blockHtml(block, linker) + "\n");
}

function blockHtml(block: Block, linker: Linker): string {
  switch (block.type) {
    case "paragraph":
      return `<p>${inlineHtml(linker.link(block.children))}</p>`;
    case "heading": {
      const content = inlineHtml(linker.link(block.children, false));
      return `<h${block.level} id="${escapeHtml(block.id)}">${content}</h${block.level}>`;
    }
    case "verbatim":
      return `<pre><code>${escapeHtml(block.text)}\n</code></pre>`;
    case "quote":
      return `<blockquote>\n${blocksHtml(block.blocks, linker)}</blockquote>`;
    case "rule":
      return "<hr>";
    case "list": {
      const [element, attributes] = LISTS[block.style];
      const start = block.start === 1 ? "" : ` start="${block.start}"`;
      const items = concat(block.items, (item) => itemHtml(item, linker));
      return `<${element}${attributes}${start}>\n${items}</${element}>`;
    }
  }
}

function itemHtml({ labels, blocks }: ListItem, linker: Linker): string {
  if (labels.length === 0) return `<li>\n${blocksHtml(blocks, linker)}</li>\n`;
  const terms = concat(labels, (label) => `<dt>${inlineHtml(linker.link(label))}</dt>\n`);
  return `${terms}<dd>\n${blocksHtml(blocks, linker)}</dd>\n`;
}

function inlineHtml(nodes: readonly Inline[]): string {
  return concat(nodes, (node) => {
    switch (node.type) {
      case "text":
        return escapeHtml(node.text);
      case "code":
        return `<code>${escapeHtml(node.text)}</code>`;
      case "styled":
        return `<${node.style}>${inlineHtml(node.children)}</${node.style}>`;
      case "link": {
        const id = node.id ? ` id="${escapeHtml(node.id)}"` : "";
        return `<a${id} href="${escapeHtml(node.target)}">${inlineHtml(node.children)}</a>`;
      }
      case "image":
        return `<img src="${escapeHtml(node.target)}" alt="${escapeHtml(node.alt)}">`;
      case "break":
        return "<br>";
    }
  });
}

/** Unlike `map` and `join`, this does not copy the inner text again at each level of nesting. */
function concat<T>(items: readonly T[], format: (item: T) => string): string {
  return items.reduce((html, item) => html + format(item), "");
}
