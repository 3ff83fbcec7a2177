/** Converts quotes, dashes and dots to their typographic forms, and back. */
import type { Inline } from "../tree.ts";
import { WORD, WordPattern } from "../word_pattern.ts";

const SYMBOLS: Record<string, string> = {
  "---": "—",
  "--": "–",
  "....": ".…",
  "...": "…",
  "(c)": "©",
  "(C)": "©",
  "(r)": "®",
  "(R)": "®",
};
/** A backtick is a quote only in the old `` `word' `` and ``` ``words'' ``` forms. */
const CONVERTIBLE = /---?|\.{3,4}|\([cCrR]\)|``(?=[^`]*'')|`(?=[^`']*'(?![^`\s]*`))|''|["']/g;
const ENDS_WORD = new WordPattern(String.raw`[${WORD})\]]`);
const LETTER = new WordPattern(String.raw`[\p{L}]`);

const AS_TYPED: Record<string, string> = {
  ...Object.fromEntries(Object.entries(SYMBOLS).reverse().map(([typed, shown]) => [shown, typed])),
  "‘": "'",
  "’": "'",
  "“": '"',
  "”": '"',
};

/** Turns each typographic form back into what is most often typed for it. */
export function withoutTypography(text: string): string {
  return text.replace(/[^\0-\x7f]/g, (shown) => AS_TYPED[shown] ?? shown);
}

/** Turns quotes, dashes, dots, `(c)` and `(r)` into their typographic forms, in place. */
export function applyTypography(nodes: readonly Inline[]): void {
  let inDouble = false;
  let inSingle = false;
  /** The character before the current text node. Code counts as a word. */
  let before = " ";

  function convert(source: string, offset: number, text: string): string {
    if (source in SYMBOLS) return SYMBOLS[source]!;
    const afterWord = ENDS_WORD.exec(text[offset - 1] ?? before);
    if (source === "`" && afterWord) return source;
    if (source === "'" || source === "`") {
      // An apostrophe within a word leaves a quotation open.
      if (afterWord && LETTER.exec(text[offset + 1] ?? "")) return "’";
      inSingle = source === "`" || (!inSingle && !afterWord);
      return inSingle ? "‘" : "’";
    }
    inDouble = source === "``" || (source === '"' && !inDouble && !afterWord);
    return inDouble ? "“" : "”";
  }

  function visit(node: Inline): void {
    if ("children" in node) return node.children.forEach(visit);
    if (node.type === "text" && !node.literal) node.text = node.text.replace(CONVERTIBLE, convert);
    if (node.type === "text") before = node.text.at(-1) ?? before;
    else before = node.type === "break" ? " " : "a";
  }

  nodes.forEach(visit);
}
