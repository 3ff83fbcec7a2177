/** Writes a document tree as wrapped text for a terminal, for `--ri`. */
import { type Block, type Inline, type ListItem, type ListStyle, plainText } from "../tree.ts";
import { type TextBlock, withoutHtml } from "./html_text.ts";
import { paddedCells } from "./table.ts";

type Face = "strong" | "em" | "code";
type Paint = (face: Face, word: string) => string;

/** The ANSI codes that turn each typeface on and off. */
const ANSI = { strong: [1, 22], em: [4, 24], code: [36, 39] };
const TAGS = { strong: "b", em: "em", code: "tt" };

/** The ways to show a typeface, by the names that `--ri --format` takes. */
export const PAINTS = {
  text: (_, text) => text,
  ansi: (face, text) => `\x1b[${ANSI[face][0]}m${text}\x1b[${ANSI[face][1]}m`,
  /** Overstrikes with backspaces, as on a printer. Pagers show that as bold or underlined text. */
  bs: (face, text) =>
    face === "code" ? text : text.replace(/\S/gu, face === "em" ? "_\b$&" : "$&\b$&"),
  rdoc: (face, text) => `<${TAGS[face]}>${text}</${TAGS[face]}>`,
} satisfies Record<string, Paint>;

// deno-lint-ignore no-control-regex
const ZERO_WIDTH = /\x1b\[\d+m|.\x08/gu;

/** Writes blocks as text that is `width` columns wide. Control characters in them are replaced. */
export function toTerminal(blocks: readonly Block[], width: number, paint: Paint): string {
  return new TerminalWriter(paint).lines(blocks, width).map((line) => `${line.trimEnd()}\n`).join(
    "",
  );
}

class TerminalWriter {
  constructor(readonly paint: Paint) {}

  lines(blocks: readonly Block[], width: number): string[] {
    return withoutHtml(blocks).flatMap((block, index, blocks) => {
      const isTight = index === 0 || block.type === "rule" || blocks[index - 1]!.type === "rule";
      return [...isTight ? [] : [""], ...this.#block(block, Math.max(width, 20))];
    });
  }

  #block(block: TextBlock, width: number): string[] {
    switch (block.type) {
      case "paragraph":
        return this.#inline(block.children).split("\n").flatMap((line) => wrap(line, width));
      case "heading": {
        const text = withoutControls(plainText(block.children));
        return [
          `${"=".repeat(block.level)} ${
            this.paint === PAINTS.rdoc ? text : this.paint("strong", text)
          }`,
        ];
      }
      case "verbatim":
        return prefixLines("  ", "  ", withoutControls(block.text).split("\n"));
      case "table":
        return paddedCells(block, (cell) => withoutControls(plainText(cell))).map((cells) =>
          `  ${cells.join(" | ")}`
        );
      case "quote":
        return prefixLines("> ", "> ", this.lines(block.blocks, width - 2));
      case "rule":
        return ["-".repeat(width)];
      case "list":
        return block.items.flatMap((item, index) => {
          const letter = String.fromCharCode((block.style === "upper" ? 65 : 97) + index % 26);
          const mark = block.style === "bullet"
            ? "* "
            : `${block.style === "number" ? block.start + index : letter}. `;
          return this.#item(item, block.style, mark, width);
        });
    }
  }

  #item({ labels, blocks }: ListItem, style: ListStyle, mark: string, width: number): string[] {
    if (labels.length === 0) {
      return prefixLines(mark, " ".repeat(mark.length), this.lines(blocks, width - mark.length));
    }
    const terms = labels.map((label) => {
      const text = this.#inline(label).trim();
      if (this.paint === PAINTS.rdoc) return style === "label" ? `[${text}]` : `${text}::`;
      return blocks.length > 0 ? `${text}:` : text;
    });
    return [...terms, ...prefixLines("  ", "  ", this.lines(blocks, width - 2))];
  }

  #inline(nodes: readonly Inline[]): string {
    return nodes.map((node) => {
      switch (node.type) {
        case "text":
          return withoutControls(node.text).replaceAll("\n", " ");
        case "code":
          return this.paint("code", withoutControls(node.text));
        case "styled":
          return this.paint(
            node.style === "strong" ? "strong" : "em",
            withoutControls(plainText(node.children)),
          );
        case "link": {
          const [text, target] = [this.#inline(node.children), withoutControls(node.target)];
          if (!/^(?:\w+:\/\/|mailto:)/.test(target)) {
            return text || target.replace(/^rdoc-ref:/, "");
          }
          return target.endsWith(text) ? target : `${text} (${target})`;
        }
        case "image":
          return withoutControls(node.alt || node.target);
        case "html":
          return "";
        case "break":
          return "\n";
      }
    }).join("");
  }
}

function withoutControls(text: string): string {
  return text.replace(/(?![\t\n])\p{Cc}/gu, "\uFFFD");
}

function prefixLines(first: string, others: string, lines: readonly string[]): string[] {
  return lines.map((line, index) => (index === 0 ? first : others) + line);
}

function wrap(text: string, width: number): string[] {
  const lines: string[] = [];
  let used = Infinity;
  for (const word of text.split(" ").filter(Boolean)) {
    const { length } = word.replace(ZERO_WIDTH, "");
    const fits = used + 1 + length <= width;
    lines.push(fits ? `${lines.pop()} ${word}` : word);
    used = fits ? used + 1 + length : length;
  }
  return lines;
}
