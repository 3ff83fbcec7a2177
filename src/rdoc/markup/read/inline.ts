/** Parses RDoc's inline markup: typefaces, tags, links and escapes. */
import { InlineBuilder } from "./inline_builder.ts";
import type { Line } from "./lines.ts";
import { bareLink, imageOfTag, labelledLink, looksLikeTarget, trimUrl } from "./link_markup.ts";
import { replaceEach, replaceInText } from "../replace.ts";
import type { Syntax } from "./syntax.ts";
import { firstNonAscii, WORD, WordPattern } from "../word_pattern.ts";
import type { Inline, Position } from "../tree.ts";
import { applyTypography } from "./typography.ts";

/** A backslash escapes one character, or the whole of a name or URL. */
const ESCAPE = new WordPattern(
  String.raw`\\((?!_)[${WORD}#@][${WORD}:#@./+%\-]{0,500}(?<=[${WORD}])|\S)`,
  "uy",
);
const TAG = /<(\/?)([a-z][a-z\d-]*)>/iy;
const PLACEHOLDER = /(?<!\\)<([a-z][a-z\d-]*)>([^<]+)<\/\1>/gi;
const TARGET = /\[((?=[^\s\]])[^\s[\]]*(?:\[[^\s[\]]*\][^\s[\]]*){0,16})\]/y;
/** Old READMEs show their badges as `{<img src="…" alt="…" />}[url]`. */
const BADGE = /<img\s[^<>]*>(?=\}\[)/y;
const URL_REST = /[^\s<>"`{}\\]*/y;
const LABEL_START = new WordPattern(`[${WORD}]`);

/** Parses the text of one paragraph, heading or label. */
export function parseInline(lines: readonly Line[], syntax: Syntax): Inline[] {
  let nodes = new InlineParser(lines, syntax).parse();
  for (const pattern of syntax.patterns) nodes = applyPattern(nodes, pattern, lines[0]!);
  if (syntax.typography) applyTypography(nodes);
  return nodes;
}

function applyPattern(nodes: Inline[], rule: Syntax["patterns"][number], at: Position): Inline[] {
  return replaceEach(nodes, (node) => {
    if ("children" in node) return { ...node, children: applyPattern(node.children, rule, at) };
    if (node.type !== "text" || node.literal) return node;
    return replaceInText(node.text, rule.pattern, (match) => {
      const made = rule.replace(match);
      return made?.type === "link" ? { position: { file: at.file, line: at.line }, ...made } : made;
    });
  });
}

function code(source: string): Inline {
  return { type: "code", text: source.replace(/\\([\\<*_+])/g, "$1").replaceAll("\n", " ") };
}

/**
 * Parses in one pass from left to right. At each character that may start markup, one method either
 * consumes that markup or leaves it as text.
 */
class InlineParser {
  readonly #lines: readonly Line[];
  readonly #syntax: Syntax;
  readonly #text: string;
  readonly #out: InlineBuilder;
  /**
   * The code tags that the rest of the text never closes, so that each is searched for only once.
   */
  readonly #unclosed = new Set<string>();
  /** Everything before this offset has gone to `#out`. */
  #done = 0;
  /**
   * The index of the line that `#position` has reached. `#rowEnd` is the offset at which that line
   * ends.
   */
  #row = 0;
  /**
   * The text's first character beyond ASCII, or `""`. A `WordPattern` is given this in place of the
   * text, so that the whole text is scanned only once.
   */
  #nonAscii: string | undefined;
  #rowEnd: number;

  constructor(lines: readonly Line[], syntax: Syntax) {
    this.#lines = lines;
    this.#syntax = syntax;
    this.#text = lines.map((line) => line.text.trim()).join("\n");
    this.#rowEnd = this.#text.indexOf("\n");
    this.#out = new InlineBuilder(lines[0]!);
  }

  parse(): Inline[] {
    let from = 0;
    for (let match; (match = this.#match(this.#syntax.trigger, from));) {
      const { 0: trigger, index: at } = match;
      if (trigger === "\\") this.#escape(at);
      else if (trigger === "<") this.#tag(at);
      else if (trigger === "{") this.#openBrace(at);
      else if (trigger === "}") this.#closeBrace(at);
      else if (trigger === "[") this.#wordLink(at);
      else if (this.#syntax.wordPairs.has(trigger)) this.#wordPair(at, trigger);
      else this.#bareLink(at, trigger);
      from = Math.max(this.#done, at + trigger.length);
    }
    return this.#take(this.#text.length, this.#text.length).finish();
  }

  #escape(at: number): void {
    const match = this.#matchWords(ESCAPE, at);
    if (!match) return;
    this.#take(at, at + match[0].length).add({ type: "text", text: match[1]!, literal: true });
  }

  #tag(at: number): void {
    const match = this.#match(TAG, at);
    if (!match) return;
    const [source, closing] = match;
    const name = match[2]!.toLowerCase();
    const end = at + source.length;
    const style = this.#syntax.tags.get(name);
    if (!style) {
      if (source === "<br>") this.#take(at, end).add({ type: "break" });
    } else if (style === "code") {
      if (!closing) this.#codeTag(at, end, name);
    } else if (!closing) {
      this.#take(at, end).open(name, source);
    } else if (this.#out.isOpen(name)) {
      this.#take(at, end).close(
        name,
        (children) => children[0] && { type: "styled", style, children },
      );
    }
  }

  #codeTag(at: number, start: number, name: string): void {
    if (this.#unclosed.has(name)) return;
    const closers = new RegExp(String.raw`\\.|(</${name}>)`, "gi");
    let match = this.#match(closers, start);
    while (match && !match[1]) match = closers.exec(this.#text);
    if (!match) return void this.#unclosed.add(name);
    const out = this.#take(at, closers.lastIndex);
    // The only markup in code is a tag round a placeholder: `<tt>--out=<i>file</i></tt>`.
    const pieces = replaceInText(this.#text.slice(start, match.index), PLACEHOLDER, (tag) => {
      const style = this.#syntax.tags.get(tag[1]!.toLowerCase());
      if (style && style !== "code") return { type: "styled", style, children: [code(tag[2]!)] };
    });
    for (const piece of pieces) out.add(piece.type === "text" ? code(piece.text) : piece);
  }

  #wordPair(at: number, marker: string): void {
    const { typeface, pattern } = this.#syntax.wordPairs.get(marker)!;
    const match = this.#matchWords(pattern, at);
    if (!match) return;
    const text = match[2]!;
    const out = this.#take(at, at + match[0].length);
    if (typeface === "code") return out.add({ type: "code", text });
    const word = new InlineParser([{ ...this.#position(at), indent: 0, text }], this.#syntax);
    out.add({ type: "styled", style: typeface, children: word.parse() });
  }

  #openBrace(at: number): void {
    this.#take(at, at + 1).open("{", "{");
    const badge = this.#match(BADGE, at + 1)?.[0];
    const image = badge && imageOfTag(badge);
    if (image) this.#take(at + 1, at + 1 + badge.length).add(image);
  }

  #closeBrace(at: number): void {
    if (!this.#out.isOpen("{")) return;
    const match = this.#match(TARGET, at + 1);
    if (!match) return this.#out.abandon("{");
    this.#take(at, at + 1 + match[0].length)
      .close("{", (children) => labelledLink(match[1]!, children, this.#position(at)));
  }

  #wordLink(at: number): void {
    const match = this.#match(TARGET, at);
    if (!match || !looksLikeTarget(match[1]!)) return;
    // The only brackets in a label are those of a method: `Hash#[][url]`.
    let start = at - 2 > this.#done && this.#text.startsWith("[]", at - 2) ? at - 2 : at;
    while (start > this.#done && !/[\s[\]{}]/.test(this.#text[start - 1]!)) start--;
    const punctuation = LABEL_START.exec(this.#text.slice(start, at))?.index ?? -1;
    if (punctuation < 0) return;
    const text = this.#text.slice(start + punctuation, at);
    this.#take(start + punctuation, at + match[0].length)
      .add(labelledLink(match[1]!, [{ type: "text", text }], this.#position(at)));
  }

  #bareLink(at: number, scheme: string): void {
    const rest = trimUrl(this.#match(URL_REST, at + scheme.length)![0]);
    if (rest === "") return;
    this.#take(at, at + scheme.length + rest.length).add(
      bareLink(scheme, rest, this.#position(at)),
    );
  }

  #matchWords(pattern: WordPattern, at: number): RegExpExecArray | null {
    return this.#match(pattern.for(this.#nonAscii ??= firstNonAscii(this.#text)), at);
  }

  #match(pattern: RegExp, at: number): RegExpExecArray | null {
    pattern.lastIndex = at;
    return pattern.exec(this.#text);
  }

  /** Consumes the markup from `start` to `end`, after passing on the plain text before it. */
  #take(start: number, end: number): InlineBuilder {
    if (start > this.#done) {
      this.#out.add({ type: "text", text: this.#text.slice(this.#done, start) });
    }
    this.#done = end;
    return this.#out;
  }

  /** The line that holds `offset`. Offsets never decrease from one call to the next. */
  #position(offset: number): Position {
    while (this.#rowEnd >= 0 && this.#rowEnd < offset) {
      this.#row++;
      this.#rowEnd = this.#text.indexOf("\n", this.#rowEnd + 1);
    }
    const { file, line } = this.#lines[this.#row]!;
    return file === undefined ? { line } : { file, line };
  }
}
