/**
 * Converts a comment to its stored form: a tree of blocks whose text is in RDoc's inline markup.
 */
import { parseLines } from "../markup/parse.ts";
import { parseBlocks, rdocMark } from "../markup/read/blocks.ts";
import { type Line, splitLines } from "../markup/read/lines.ts";
import { buildSyntax } from "../markup/read/syntax.ts";
import { tomdocToRdoc } from "../markup/read/tomdoc.ts";
import { type Block, type Inline, type ListStyle, plainText } from "../markup/tree.ts";
import { type TextBlock, withoutHtml } from "../markup/write/html_text.ts";
import { paddedCells } from "../markup/write/table.ts";
import type { Documented } from "../sources/api.ts";
import { instance, symbol, type Value } from "./values.ts";

export const LIST_TYPES: Readonly<Record<ListStyle, string>> = {
  bullet: "BULLET",
  number: "NUMBER",
  lower: "LALPHA",
  upper: "UALPHA",
  label: "LABEL",
  note: "NOTE",
};
const TAGS: Record<string, string> = { strong: "b", em: "em", var: "em", kbd: "tt", samp: "tt" };
const WORD_MARKS: Record<string, string> = { b: "*", em: "_" };
const BLANK_LINE = part("BlankLine");

/**
 * Makes a stored document. `file` is the source file, by which a later merge knows what to replace.
 */
export function storedDocument(parts: Value[], file: string | null = null): Value {
  return part("Document", {
    "@parts": parts,
    "@file": file,
    "@omit_headings_from_table_of_contents_below": null,
  });
}

export function storedComment({ comment, markup, file }: Documented): Value {
  const lines = splitLines(comment, file, markup === "markdown");
  if (markup === "markdown" || markup === "rd") {
    const { blocks } = parseLines(lines, markup, buildSyntax({}));
    return storedDocument(partsOf(blocks, { source: inlineRdoc, isSpaced: () => true }), file);
  }
  const spaced = new Set<Block>();
  const inline = (lines: readonly Line[]): Inline[] => [
    { type: "text", text: lines.map(({ text }) => text.trim()).join("\n") },
  ];
  const blocks = parseBlocks(markup === "tomdoc" ? tomdocToRdoc(lines) : lines, {
    markOf: rdocMark,
    inline,
    spaced,
  });
  return storedDocument(
    partsOf(blocks, { source: plainText, isSpaced: (block) => spaced.has(block) }),
    file,
  );
}

interface Conversion {
  /** The RDoc markup of inline nodes. */
  source(nodes: readonly Inline[]): string;
  /**
   * Whether a blank line follows the block. `ri` shows a blank line between paragraphs only if one
   * is stored.
   */
  isSpaced(block: Block): boolean;
}

function part(name: string, fields?: Record<string, Value>, kind?: "struct"): Value {
  return instance(`RDoc::Markup::${name}`, fields, kind);
}

function partsOf(blocks: readonly Block[], conversion: Conversion): Value[] {
  return withoutHtml(blocks).flatMap((block) => {
    const takesBlank = block.type === "paragraph" || block.type === "heading" ||
      block.type === "rule";
    return takesBlank && conversion.isSpaced(block)
      ? [partOf(block, conversion), BLANK_LINE]
      : [partOf(block, conversion)];
  });
}

function partOf(block: TextBlock, conversion: Conversion): Value {
  switch (block.type) {
    case "paragraph":
      return part("Paragraph", {
        "@parts": conversion.source(block.children).replaceAll("\n", " \n").split("\n"),
      });
    case "heading":
      return part(
        "Heading",
        { level: block.level, text: conversion.source(block.children) },
        "struct",
      );
    case "rule":
      return part("Rule", { weight: 1 }, "struct");
    case "quote":
      return part("BlockQuote", { "@parts": partsOf(block.blocks, conversion) });
    case "verbatim":
      return verbatim(block.text.replace(/\n{3,}/g, "\n\n").split("\n"));
    case "table":
      // A table is stored as text, because Ruby 3.1's `ri` fails on most tables.
      return verbatim(paddedCells(block, plainText).map((cells) => cells.join(" | ").trimEnd()));
    case "list": {
      const items = block.items.map(({ labels, blocks }) =>
        part("ListItem", {
          "@label": labels.length > 0 ? labels.map((label) => conversion.source(label)) : null,
          "@parts": partsOf(blocks, conversion),
        })
      );
      return part("List", { "@type": symbol(LIST_TYPES[block.style]), "@items": items });
    }
  }
}

function verbatim(lines: readonly string[]): Value {
  return part("Verbatim", { "@parts": lines.map((line) => `${line}\n`), "@format": null });
}

function inlineRdoc(nodes: readonly Inline[]): string {
  const escape = (text: string) =>
    text.replace(
      /\\(?=\S)|<(?=\/?(?:b|i|em|tt|code)>)|(?<![\w*+])([*_+])(?=[^\s*+]{1,200}?\1(?!\w))/g,
      "\\$&",
    );
  const standsAlone = (index: number) =>
    /(?:^|\s)$/.test(plainText(nodes.slice(Math.max(0, index - 1), index)).slice(-1)) &&
    /^(?:$|\s|[.,;:!?](?:\s|$))/.test(plainText(nodes.slice(index + 1, index + 2)));
  return nodes.map((node, index) => {
    switch (node.type) {
      case "text":
        return escape(node.text);
      case "code":
        return `<code>${node.text.replace(/\\(?=[\\<*_+]|$)|<(?=\/code>)/g, "\\$&")}</code>`;
      case "styled": {
        const [tag, text] = [TAGS[node.style], inlineRdoc(node.children)];
        const mark = /^[a-z\d]+$/i.test(text) && standsAlone(index) && WORD_MARKS[tag ?? ""];
        if (mark) return mark + text + mark;
        return tag ? `<${tag}>${text}</${tag}>` : text;
      }
      case "link": {
        const { id, target, children } = node;
        const isBare = target.replace(/^mailto:/, "") === plainText(children);
        if (isBare && /^(?:https?|mailto):/.test(target) && standsAlone(index)) return target;
        return id ? `[${inlineRdoc(children)}]` : `{${inlineRdoc(children)}}[${target}]`;
      }
      case "image":
        return `rdoc-image:${node.target}`;
      case "html":
        return "";
      case "break":
        return "\n";
    }
  }).join("");
}
