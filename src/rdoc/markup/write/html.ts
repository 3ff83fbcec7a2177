/** Writes a document tree as HTML. */
import { escapeHtml } from "./escape_html.ts";
import { Linker } from "../links/linker.ts";
import type { FormatOptions } from "../options.ts";
import { wrapInPage } from "./page.ts";
import type { Table } from "./table.ts";
import {
  type Block,
  type Document,
  type Inline,
  type ListItem,
  type ListStyle,
  plainText,
} from "../tree.ts";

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
  const body = blocksHtml(document.blocks, { linker: new Linker(document, options) });
  return options.standalone ? wrapInPage(body, document, options) : body;
}

/** The links, colours and anchors with which one document is written. */
export interface HtmlContext {
  readonly linker: Linker;
  /** Returns coloured HTML for verbatim text, if the text is code that can be coloured. */
  readonly highlight?: (text: string, language?: string) => string | undefined;
  /** Returns extra anchors for a heading with this text, as HTML to go before the heading. */
  readonly anchorsOf?: (text: string) => string;
}

export function blocksHtml(blocks: readonly Block[], context: HtmlContext): string {
  return concat(blocks, (block) => blockHtml(block, context) + "\n");
}

function blockHtml(block: Block, context: HtmlContext): string {
  switch (block.type) {
    case "paragraph":
      return `<p>${inlineHtml(context.linker.link(block.children))}</p>`;
    case "heading": {
      const content = inlineHtml(context.linker.link(block.children, false));
      const anchors = context.anchorsOf?.(plainText(block.children)) ?? "";
      return `${anchors}<h${block.level} id="${escapeHtml(block.id)}">${content}</h${block.level}>`;
    }
    case "verbatim": {
      const { text, language } = block;
      const kind = language ? ` class="language-${escapeHtml(language)}"` : "";
      const code = context.highlight?.(text, language) ?? escapeHtml(text);
      return `<pre><code${kind}>${code}\n</code></pre>`;
    }
    case "table":
      return tableHtml(block, context);
    case "quote":
      return `<blockquote>\n${blocksHtml(block.blocks, context)}</blockquote>`;
    case "html":
      return inlineHtml(context.linker.link(block.children, false));
    case "rule":
      return "<hr>";
    case "list": {
      const [element, attributes] = LISTS[block.style];
      const start = block.start === 1 ? "" : ` start="${block.start}"`;
      const items = concat(block.items, (item) => itemHtml(item, context));
      return `<${element}${attributes}${start}>\n${items}</${element}>`;
    }
  }
}

function tableHtml({ align, header, rows }: Table, { linker }: HtmlContext): string {
  const row = (element: string, cells: Inline[][]) => {
    const html = cells.map((cell, column) => {
      const side = align[column] ? ` align="${escapeHtml(align[column])}"` : "";
      return `<${element}${side}>${inlineHtml(linker.link(cell))}</${element}>`;
    });
    return `<tr>${html.join("")}</tr>\n`;
  };
  const body = concat(rows, (cells) => row("td", cells));
  return `<table>\n<thead>\n${row("th", header)}</thead>\n${
    body && `<tbody>\n${body}</tbody>\n`
  }</table>`;
}

function itemHtml({ labels, blocks }: ListItem, context: HtmlContext): string {
  if (labels.length === 0) return `<li>\n${blocksHtml(blocks, context)}</li>\n`;
  const terms = concat(labels, (label) => `<dt>${inlineHtml(context.linker.link(label))}</dt>\n`);
  return `${terms}<dd>\n${blocksHtml(blocks, context)}</dd>\n`;
}

/** Writes inline nodes. They must have been through a linker, which makes URLs and tags safe. */
export function inlineHtml(nodes: readonly Inline[]): string {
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
      case "html":
        return node.tag;
      case "break":
        return "<br>";
    }
  });
}

/**
 * Formats the items and joins the results. Unlike `map` and `join`, `+` does not copy the inner
 * text again at each level of nesting.
 */
function concat<T>(items: readonly T[], format: (item: T) => string): string {
  return items.reduce((html, item) => html + format(item), "");
}
