import type { SourceText } from "../base/source_text.ts";
import type { Hooks, Pair } from "./hooks.ts";
import type { Dialect, Setting } from "./tokens.ts";

/** An answer that depends on text yet to come. */
export const UNKNOWN = -1;

/** Finds the next of several strings again and again, and never searches one stretch twice. */
class Finder {
  readonly #strings: string[];
  /** Where each string next occurs from `#from` on, and the least of those. */
  readonly #found: number[];
  #first = -1;
  #from = 0;

  constructor(readonly text: string, strings: readonly (string | undefined)[]) {
    this.#strings = strings.filter((string): string is string => !!string);
    this.#found = this.#strings.map(() => -1);
  }

  /** The next occurrence of any, or the length of the text. */
  find(from: number): number {
    if (from < this.#from) this.#rewind(from);
    else if (from <= this.#first) return this.#first;
    const { text } = this;
    let first = text.length;
    for (let i = 0; i < this.#found.length; i++) {
      let found = this.#found[i]!;
      if (found < from) {
        found = text.indexOf(this.#strings[i]!, from);
        this.#found[i] = found = found < 0 ? text.length : found;
      }
      if (found < first) first = found;
    }
    this.#from = from;
    return this.#first = first;
  }

  /** Searches only the stretch gone back over: what lies beyond it is known. */
  #rewind(from: number): void {
    this.#strings.forEach((string, i) => {
      const at = this.text.slice(from, this.#from + string.length - 1).indexOf(string);
      if (at >= 0) this.#found[i] = from + at;
    });
  }
}

/** The part of a file that is at hand, seen through one set of hooks. */
export class Window implements Setting {
  readonly text: string;
  /**
   * What starts before this offset is certain. From here on, the text may be the beginning of a
   * hook, an escape, an eater or a CRLF that the next chunk completes.
   */
  readonly certain: number;
  readonly #openers: Finder;
  readonly #closers: Finder[];

  constructor(
    readonly source: SourceText,
    readonly ended: boolean,
    readonly hooks: Hooks,
    readonly dialect: Dialect,
  ) {
    const text = this.text = source.text;
    this.#openers = new Finder(text, [...hooks.pairs.map(({ beg }) => beg), hooks.esc]);
    this.#closers = hooks.pairs.map(({ end, suspender }) => new Finder(text, [end, suspender]));
    this.certain = ended ? text.length : Math.min(
      ...[...hooks.escapable, hooks.eater, "\r\n"].map((string) => unfinishedAt(text, string)),
    );
  }

  /** The next begin hook or escape, or the length of the text. */
  nextInText(from: number): number {
    return this.#openers.find(from);
  }

  /** The next string that means something within a macro of `pair`, or the length of the text. */
  nextInMacro(from: number, pair: Pair): number {
    const closers = this.#closers[this.#closers.length > 1 ? this.hooks.pairs.indexOf(pair) : 0]!;
    return Math.min(this.#openers.find(from), closers.find(from));
  }

  has(string: string | undefined, at: number): boolean {
    const { text } = this;
    if (string === undefined || at + string.length > text.length) return false;
    // For strings this short, a loop beats a call of `startsWith`.
    for (let i = 0; i < string.length; i++) {
      if (text.charCodeAt(at + i) !== string.charCodeAt(i)) return false;
    }
    return string.length > 0;
  }

  /** The pair with the longest begin hook at `at`. */
  pairAt(at: number): Pair | undefined {
    const pairs = this.hooks.byLength;
    for (let i = 0; i < pairs.length; i++) if (this.has(pairs[i]!.beg, at)) return pairs[i];
  }

  /** The longest hook, suspender or escape at `at`. */
  escapableAt(at: number): string | undefined {
    return this.hooks.escapable.find((string) => this.has(string, at));
  }

  /** Whether it can be told what starts at `at`. */
  knows(at: number): boolean {
    return this.ended || at < this.certain;
  }

  /** The offset after the one character at `at`, where CRLF is one. */
  afterCharacter(at: number): number {
    if (at >= this.text.length) return this.ended ? at : UNKNOWN;
    if (this.text[at] === "\r" && !this.knows(at)) return UNKNOWN;
    return at + (this.has("\r\n", at) || this.text.codePointAt(at)! > 0xffff ? 2 : 1);
  }

  /** The length of the line ending at `at`, or 0. */
  lineEndingAt(at: number): number {
    return this.has("\r\n", at) ? 2 : this.text[at] === "\n" || this.text[at] === "\r" ? 1 : 0;
  }

  /** The length of the space, LF or CRLF at `at`, or 0. */
  blankAt(at: number): number {
    return this.has("\r\n", at) ? 2 : this.text[at] === " " || this.text[at] === "\n" ? 1 : 0;
  }

  /** The end of the white space at `at`, short of `limit`. */
  afterSpace(at: number, limit: number): number {
    while (at < limit && isSpace(this.text.charCodeAt(at))) at++;
    return at;
  }

  /** The start of the white space before `at`, but not before `limit`. */
  beforeSpace(at: number, limit: number): number {
    while (at > limit && isSpace(this.text.charCodeAt(at - 1))) at--;
    return at;
  }

  /** Where the begin hook at `at` opens no macro, the end of what is text instead; otherwise 0. */
  afterNonMacro(pair: Pair, at: number): number {
    if (!this.hooks.rules.tagsAreText || pair.beg === this.hooks.esc) return 0;
    const body = at + pair.beg.length;
    if (!this.knows(body)) return UNKNOWN;
    if (this.has(pair.end, body)) return body + pair.end.length;
    if (this.text[body] !== "/") return 0;
    if (!this.knows(body + 1)) return UNKNOWN;
    return /[\s/*]/.test(this.text[body + 1] ?? "") ? 0 : body;
  }
}

function isSpace(code: number): boolean {
  return code === 32 || code >= 9 && code <= 13;
}

/** Where the end of `text` is the beginning of `string`, or the length of the text. */
function unfinishedAt(text: string, string: string): number {
  for (let length = Math.min(string.length - 1, text.length); length > 0; length--) {
    if (text.endsWith(string.slice(0, length))) return text.length - length;
  }
  return text.length;
}
