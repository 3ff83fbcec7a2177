import type { SourceText } from "../base/source_text.ts";
import type { Hooks, Pair } from "./hooks.ts";
import type { Dialect, Setting } from "./tokens.ts";

/** An answer that depends on text yet to come. */
export const UNKNOWN = -1;

/** Finds one string again and again, and never searches the same stretch twice. */
class Needle {
  #from = 0;
  #found = -1;

  constructor(readonly text: string, readonly string: string) {}

  /** The next occurrence, or the length of the text. */
  find(from: number): number {
    if (from > this.#found || from < this.#from) {
      const found = this.string === "" ? -1 : this.text.indexOf(this.string, from);
      this.#found = found < 0 ? this.text.length : found;
      this.#from = from;
    }
    return this.#found;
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
  readonly #openers: Needle[];
  readonly #closers: Needle[][];

  constructor(
    readonly source: SourceText,
    readonly ended: boolean,
    readonly hooks: Hooks,
    readonly dialect: Dialect,
  ) {
    const text = this.text = source.text;
    const needle = (string: string) => new Needle(text, string);
    this.#openers = [...hooks.pairs.map(({ beg }) => beg), hooks.esc].map(needle);
    this.#closers = hooks.pairs.map(({ end, suspender }) =>
      (suspender === undefined ? [end] : [end, suspender]).map(needle)
    );
    this.certain = ended ? text.length : Math.min(
      ...[...hooks.escapable, hooks.eater, "\r\n"].map((string) => unfinishedAt(text, string)),
    );
  }

  /** The next begin hook or escape, or the length of the text. */
  nextInText(from: number): number {
    return earliest(this.#openers, from);
  }

  /** The next string that means something within a macro of `pair`, or the length of the text. */
  nextInMacro(from: number, pair: Pair): number {
    const closers = this.#closers[this.#closers.length > 1 ? this.hooks.pairs.indexOf(pair) : 0]!;
    return Math.min(earliest(this.#openers, from), earliest(closers, from));
  }

  has(string: string | undefined, at: number): boolean {
    return string !== undefined && string !== "" &&
      this.text.charCodeAt(at) === string.charCodeAt(0) && this.text.startsWith(string, at);
  }

  /** The pair with the longest begin hook at `at`. */
  pairAt(at: number): Pair | undefined {
    for (const pair of this.hooks.byLength) if (this.has(pair.beg, at)) return pair;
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
    return this.text[at] === "\n" ? 1 : this.has("\r\n", at) ? 2 : 0;
  }

  /** The length of the space or line ending at `at`, or 0. */
  blankAt(at: number): number {
    return this.text[at] === " " ? 1 : this.lineEndingAt(at);
  }
}

function earliest(needles: readonly Needle[], from: number): number {
  let first = needles[0]!.find(from);
  for (let i = 1; i < needles.length; i++) first = Math.min(first, needles[i]!.find(from));
  return first;
}

/** Where the end of `text` is the beginning of `string`, or the length of the text. */
function unfinishedAt(text: string, string: string): number {
  for (let length = Math.min(string.length - 1, text.length); length > 0; length--) {
    if (text.endsWith(string.slice(0, length))) return text.length - length;
  }
  return text.length;
}
