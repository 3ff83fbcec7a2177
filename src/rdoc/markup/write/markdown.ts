/** Writes the blocks of a document tree as Markdown. */
import { Linker } from "../links/linker.ts";
import {
  cellMarkdown,
  fenceFor,
  headingMarkdown,
  holdsHtml,
  htmlMarkdown,
  paragraphMarkdown,
} from "./markdown_inline.ts";
import type { FormatOptions } from "../options.ts";
import type { Block, Document, ListItem } from "../tree.ts";
import { paddedCells, type Table } from "./table.ts";

type List = Extract<Block, { type: "list" }>;

const MAX_ITEM_NUMBER = 999_999_999;

/**
 * Writes `document` as CommonMark with GitHub's tables. Lettered lists become numbered ones, and
 * labelled lists become bullets that open with their labels in bold.
 */
export function toMarkdown(document: Document, options: FormatOptions = {}): string {
  return blocksMarkdown(document.blocks, new Linker(document, options));
}

export function blocksMarkdown(blocks: readonly Block[], linker: Linker): string {
  const writer = new MarkdownWriter(linker);
  writer.blocks(blocks, false);
  return writer.text;
}

class MarkdownWriter {
  text = "";
  readonly #linker: Linker;
  /** The prefix that the enclosing lists and quotes put before each line. */
  #prefix = "";
  /** The prefix of the next line only. It holds the marks of any items that start on that line. */
  #nextPrefix = "";

  constructor(linker: Linker) {
    this.#linker = linker;
  }

  blocks(blocks: readonly Block[], tight: boolean): void {
    // Markdown joins neighbouring lists unless their marks differ.
    let otherMark = false;
    blocks.forEach((block, index) => {
      const previous = blocks[index - 1];
      if (previous && !tight) this.#write("");
      otherMark = !otherMark && previous?.type === "list" && block.type === "list" &&
        isNumbered(previous) === isNumbered(block);
      this.#block(block, otherMark);
    });
  }

  #block(block: Block, otherMark: boolean): void {
    switch (block.type) {
      case "paragraph":
        // An empty line could end a list, so a comment holds an empty paragraph's place.
        return this.#write(paragraphMarkdown(this.#linker.link(block.children)) || "<!-- -->");
      case "heading": {
        const content = headingMarkdown(this.#linker.link(block.children, false));
        return this.#write(`${"#".repeat(block.level)} ${content}`.trimEnd());
      }
      case "verbatim": {
        const fence = fenceFor(block.text, 3);
        return this.#write(`${fence}${block.language ?? ""}\n${block.text}\n${fence}`);
      }
      case "html":
        return this.#write(htmlMarkdown(this.#linker.link(block.children, false)));
      case "table":
        return this.#table(block);
      case "quote":
        return this.#nest("> ", "> ", block.blocks, false);
      case "rule":
        // After a bullet, dashes would turn the whole line into a rule.
        return this.#write(this.#prefix === "" ? "---" : "___");
      case "list":
        return this.#list(block, otherMark);
    }
  }

  #table(table: Table): void {
    const [header, ...rows] = paddedCells(table, (cell) => cellMarkdown(this.#linker.link(cell)));
    const rule = header!.map(({ length }, column) => {
      const side = table.align[column];
      return (side === "left" || side === "center" ? ":" : "-") + "-".repeat(length - 2) +
        (side === "right" || side === "center" ? ":" : "-");
    });
    for (const cells of [header!, rule, ...rows]) this.#write(`| ${cells.join(" | ")} |`);
  }

  #list(list: List, otherMark: boolean): void {
    const bodies = list.items.map(bodyOf);
    const tight = bodies.every(isTight);
    bodies.forEach((body, index) => {
      if (index > 0 && !tight) this.#write("");
      const number = Math.min(list.start + index, MAX_ITEM_NUMBER);
      const mark = isNumbered(list) ? number + (otherMark ? ") " : ". ") : otherMark ? "* " : "- ";
      this.#nest(mark, " ".repeat(mark.length), body, tight);
    });
  }

  #nest(mark: string, indent: string, blocks: readonly Block[], tight: boolean): void {
    const outer = this.#prefix;
    this.#nextPrefix += mark;
    this.#prefix += indent;
    if (blocks.length === 0) this.#write("");
    this.blocks(blocks, tight);
    this.#nextPrefix = this.#prefix = outer;
  }

  #write(lines: string): void {
    for (const line of lines.split("\n")) {
      this.text += (line === "" ? this.#nextPrefix.trimEnd() : this.#nextPrefix + line) + "\n";
      this.#nextPrefix = this.#prefix;
    }
  }
}

function isNumbered({ style }: List): boolean {
  return style === "number" || style === "lower" || style === "upper";
}

function bodyOf({ labels, blocks }: ListItem): Block[] {
  const terms = labels.map((children): Block => ({
    type: "paragraph",
    children: [{ type: "styled", style: "strong", children }],
  }));
  return [...terms, ...blocks];
}

/**
 * Whether an item's blocks need no blank line between them. In Markdown, a list can directly follow
 * a paragraph only if it starts at 1.
 */
function isTight([first, second, third]: readonly Block[]): boolean {
  if (!second) return true;
  return !third && first!.type === "paragraph" && !holdsHtml(first!.children) &&
    second.type === "list" && second.start === 1;
}
