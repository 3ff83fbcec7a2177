/** Groups lines into paragraphs, headings, lists and verbatim text, for RDoc, TomDoc and RD. */
import { MAX_DEPTH, RdocError } from "../error.ts";
import { HeadingIds } from "../headings.ts";
import { joinLines, type Line, marginOf } from "./lines.ts";
import { type Block, type Inline, type ListItem, type ListStyle, plainText } from "../tree.ts";

/** The mark that starts a heading, rule, quote or item. `width` includes the spaces after it. */
export type Mark =
  | { type: "heading"; level: number; width: number }
  | { type: "rule" | "quote" }
  | ItemMark;
type ItemMark = { type: "item"; style: ListStyle; name: string; width: number };

const ITEM_MARKS: readonly (readonly [ListStyle, RegExp])[] = [
  ["bullet", /^([*-]) +(?=[^ ])/],
  ["number", /^(\d{1,9})\. +(?=[^ ])/],
  ["lower", /^([a-z])\. +(?=[^ ])/],
  ["upper", /^([A-Z])\. +(?=[^ ])/],
  ["label", /^\[(.+?)\](?: +|$)/s],
  ["note", /^(.+?)::(?: +|$)/s],
];

/** The rules in which RDoc, TomDoc and RD differ. All three nest their blocks by indentation. */
export interface BlockRules {
  markOf(line: Line): Mark | undefined;
  /** Reads the text of one paragraph, heading or label. */
  inline(lines: readonly Line[]): Inline[];
  /** If this set is given, the parser adds to it each block that is followed by a blank line. */
  readonly spaced?: Set<Block>;
}

export function rdocMark({ text }: Line): Mark | undefined {
  if (text[0] === "=") {
    const width = text.search(/[^=]|$/);
    return { type: "heading", level: Math.min(width, 6), width };
  }
  if (/^-{3,} *$/.test(text)) return { type: "rule" };
  if (/^>>> *$/.test(text)) return { type: "quote" };
  for (const [style, pattern] of ITEM_MARKS) {
    const match = pattern.exec(text);
    if (match) return { type: "item", style, name: match[1]!, width: match[0].length };
  }
}

/** The number of the item that `mark` begins: 3 for `3.` and for `c.`. */
function ordinal({ style, name }: ItemMark): number {
  if (style === "number") return Number(name);
  return style === "lower" || style === "upper" ? parseInt(name, 36) - 9 : 1;
}

/** Groups lines into blocks by their marks and their indentation. */
export function parseBlocks(lines: Line[], rules: BlockRules): Block[] {
  return new BlockParser(lines, rules).blocks(0, 0);
}

class BlockParser {
  readonly #lines: Line[];
  readonly #rules: BlockRules;
  readonly #ids = new HeadingIds();
  #at = 0;

  constructor(lines: Line[], rules: BlockRules) {
    this.#lines = lines;
    this.#rules = rules;
  }

  /** Reads blocks up to the first line that starts left of `margin`. */
  blocks(margin: number, depth: number): Block[] {
    const blocks: Block[] = [];
    for (let line = this.#peek(); line && line.indent >= margin; line = this.#peek()) {
      blocks.push(line.indent > margin ? this.#verbatim(margin) : this.#block(line, depth));
      if (this.#lines[this.#at]?.text === "") this.#rules.spaced?.add(blocks.at(-1)!);
    }
    return blocks;
  }

  /** Skips blank lines and gives the next line. */
  #peek(): Line | undefined {
    while (this.#lines[this.#at]?.text === "") this.#at++;
    return this.#lines[this.#at];
  }

  #block(line: Line, depth: number): Block {
    const mark = this.#rules.markOf(line);
    if (!mark) return this.#paragraph(line);
    if (depth === MAX_DEPTH && (mark.type === "item" || mark.type === "quote")) {
      throw new RdocError(`Lists and quotes nest over ${MAX_DEPTH} deep`, line);
    }
    if (mark.type === "item") return this.#list(line.indent, mark, depth + 1);
    this.#at++;
    if (mark.type === "heading") {
      const children = this.#inline(line.text.slice(mark.width), line);
      const id = this.#ids.next(plainText(children));
      return { type: "heading", level: mark.level, id, children };
    }
    if (mark.type === "rule") return { type: "rule" };
    return { type: "quote", blocks: this.#bodyBelow(line.indent, depth + 1) };
  }

  #paragraph(first: Line): Block {
    const lines = [first];
    while (true) {
      const line = this.#lines[++this.#at];
      if (!line?.text || line.indent !== first.indent || this.#rules.markOf(line)) break;
      if (lines.at(-1)!.text.endsWith("  ")) break;
      lines.push(line);
    }
    return { type: "paragraph", children: this.#rules.inline(lines) };
  }

  #verbatim(margin: number): Block {
    const start = this.#at;
    let end = start;
    for (let line = this.#peek(); line && line.indent > margin; line = this.#peek()) {
      end = ++this.#at;
    }
    const lines = this.#lines.slice(start, end);
    return { type: "verbatim", text: joinLines(lines, marginOf(lines)) };
  }

  #list(margin: number, first: ItemMark, depth: number): Block {
    const { style } = first;
    const items: ListItem[] = [];
    // An item that starts left of the previous item's text is its sibling, however it is indented.
    for (let line = this.#peek(); line && line.indent >= margin; line = this.#peek()) {
      const mark = this.#rules.markOf(line);
      if (mark?.type !== "item" || mark.style !== style) break;
      // A label with no body shares the body of the next label.
      if (items.at(-1)?.blocks.length !== 0) items.push({ labels: [], blocks: [] });
      const item = items.at(-1)!;
      if (style === "label" || style === "note") item.labels.push(this.#inline(mark.name, line));
      // With the mark blanked out, the rest of the line is the first line of the body.
      line.indent += mark.width;
      line.text = line.text.slice(mark.width);
      item.blocks = line.text ? this.blocks(line.indent, depth) : this.#bodyBelow(margin, depth);
    }
    return { type: "list", style, start: ordinal(first), items };
  }

  /**
   * Reads the body of a mark that is alone on its line: the indented blocks below, or else one
   * paragraph.
   */
  #bodyBelow(margin: number, depth: number): Block[] {
    const line = this.#peek();
    if (!line || line.indent < margin) return [];
    if (line.indent > margin) return this.blocks(line.indent, depth);
    return this.#rules.markOf(line) ? [] : [this.#paragraph(line)];
  }

  #inline(text: string, line: Line): Inline[] {
    return this.#rules.inline([{ ...line, text }]);
  }
}
