/** Searches the part of a file that has arrived so far for hooks, escapes and white space. */
import type { SourceText } from "../base/source_text.ts";
import type { Hooks, Pair } from "./hooks.ts";
import type { Dialect, Setting } from "./tokens.ts";

/** Returned in place of an offset when the answer depends on text that has not arrived yet. */
export const UNKNOWN = -1;

/**
 * Finds the next occurrence of any of several strings. It remembers its results, so that repeated
 * calls never search the same text twice.
 */
class Finder {
  readonly #strings: string[];
  /** Where each string next occurs, from `#from` on. `#first` is the least of those offsets. */
  readonly #found: number[];
  #first = -1;
  #from = 0;

  constructor(readonly text: string, strings: readonly (string | undefined)[]) {
    this.#strings = strings.filter((string): string is string => !!string);
    this.#found = this.#strings.map(() => -1);
  }

  /** Returns the offset of the next occurrence, or the length of the text if there is none. */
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

  /**
   * Prepares a search that starts before the previous one did. Only the text between the two starts
   * is searched, since the rest is known.
   */
  #rewind(from: number): void {
    this.#strings.forEach((string, i) => {
      const at = this.text.slice(from, this.#from + string.length - 1).indexOf(string);
      if (at >= 0) this.#found[i] = from + at;
    });
  }
}

/**
 * The part of a file that is in memory, with the hooks to scan it by. `ended` is true if no more
 * text will follow.
 */
export class Window implements Setting {
  readonly text: string;
  /**
   * Before this offset, the scanner can tell for certain what it is looking at. From here on, the
   * text may be the beginning of a hook, an escape, an eater or a CRLF that the next chunk
   * completes.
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

  /** Returns the offset of the next begin hook or escape, or else the length of the text. */
  nextInText(from: number): number {
    return this.#openers.find(from);
  }

  /**
   * Returns the offset of the next hook, escape or suspender that counts within a macro of `pair`,
   * or else the length of the text.
   */
  nextInMacro(from: number, pair: Pair): number {
    const closers = this.#closers[this.#closers.length > 1 ? this.hooks.pairs.indexOf(pair) : 0]!;
    return Math.min(this.#openers.find(from), closers.find(from));
  }

  /** Whether `string` stands at `at`. An empty or missing string never does. */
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

  /** Whether enough text has arrived to tell what starts at `at`. */
  knows(at: number): boolean {
    return this.ended || at < this.certain;
  }

  /** Returns the offset after the character at `at`, or `UNKNOWN`. CRLF counts as one character. */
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

  /** Returns the end of the white space that starts at `at`, but no more than `limit`. */
  afterSpace(at: number, limit: number): number {
    while (at < limit && isSpace(this.text.charCodeAt(at))) at++;
    return at;
  }

  /** Returns the start of the white space that ends at `at`, but no less than `limit`. */
  beforeSpace(at: number, limit: number): number {
    while (at > limit && isSpace(this.text.charCodeAt(at - 1))) at--;
    return at;
  }

  /**
   * Under the strict rules, `-<>-` and `-</td>` are text. If the begin hook at `at` starts such
   * text, this returns the offset to go on from. Otherwise it returns 0, or `UNKNOWN`.
   */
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

/**
 * If `text` ends with the first characters of `string`, returns where they start. Otherwise returns
 * the length of the text.
 */
function unfinishedAt(text: string, string: string): number {
  for (let length = Math.min(string.length - 1, text.length); length > 0; length--) {
    if (text.endsWith(string.slice(0, length))) return text.length - length;
  }
  return text.length;
}
