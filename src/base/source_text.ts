/** Turns offsets in a template's text into the lines and columns that messages show. */
import { countOf } from "./count.ts";

/** A place in a file. Lines and columns count from 1; a column is one Unicode code point. */
export interface Position {
  /** The file's name as it was given, or `<STDIN>`. */
  readonly file: string;
  /** The line, from 1. */
  readonly line: number;
  /** The column, from 1. */
  readonly column: number;
}

/** A position with the text of its line, split at the column. */
export interface Location extends Position {
  readonly before: string;
  readonly after: string;
}

/** How many characters of a line are kept on each side of a location, to show in messages. */
const CONTEXT = 120;

/**
 * A part of a file's text, with the line and column at which it starts. Lines are counted only when
 * a position is asked for.
 */
export class SourceText {
  #countedTo = 0;
  #countedLine: number;
  #hasLoneReturn: boolean | undefined;

  constructor(
    readonly file: string,
    readonly text: string,
    readonly line: number = 1,
    readonly column: number = 1,
  ) {
    this.#countedLine = line;
  }

  lineAt(offset: number): number {
    const from = this.#countedTo;
    this.#countedLine += offset >= from ? this.#count(from, offset) : -this.#count(offset, from);
    this.#countedTo = offset;
    return this.#countedLine;
  }

  locate(offset: number): Location {
    return {
      file: this.file,
      line: this.lineAt(offset),
      column: this.#columnAt(offset),
      before: this.text.slice(this.#contextStart(offset), offset),
      after: this.text.slice(offset, offset + CONTEXT).split(/[\r\n]/, 1)[0]!,
    };
  }

  /** Gives the character before `offset`, or "" at the start of this text. */
  characterBefore(offset: number): string {
    return [...this.text.slice(Math.max(0, offset - 2), offset)].at(-1) ?? "";
  }

  /** Gives the number of characters before `offset` that {@link copyFrom} keeps. */
  contextLength(offset: number): number {
    return offset - this.#contextStart(offset);
  }

  /**
   * Copies the text from `offset` up to `end`, and appends `more`. The copy also keeps some of the
   * line before `offset`, to show in messages.
   */
  copyFrom(offset: number, more: string[], end: number = this.text.length): SourceText {
    const start = this.#contextStart(offset);
    const text = [this.text.slice(start, end), ...more].join("");
    return new SourceText(this.file, text, this.lineAt(start), this.#columnAt(start));
  }

  /** Copies one span and its surroundings, so that the rest of the text can be freed. */
  excerpt(start: number, end: number): SourceText {
    return this.copyFrom(start, ["\n"], end + CONTEXT);
  }

  #contextStart(offset: number): number {
    return this.#lineStart(Math.max(0, offset - CONTEXT), offset);
  }

  /** Gives the start of the line that holds `offset`, or `limit` if that is later. */
  #lineStart(limit: number, offset: number): number {
    const start = limit + this.text.slice(limit, offset).lastIndexOf("\n") + 1;
    return this.#loneReturns(start, offset).at(-1) ?? start;
  }

  #count(from: number, to: number): number {
    return countOf("\n", this.text.slice(from, to)) + this.#loneReturns(from, to).length;
  }

  /**
   * Gives the offset after each CR that has no LF after it. A CR at the very end is left out,
   * because its LF may be in the next part of the file.
   */
  #loneReturns(from: number, to: number): number[] {
    const { text } = this;
    if (!(this.#hasLoneReturn ??= text.includes("\r") && /\r[^\n]/.test(text))) return [];
    return Array.from(text.slice(from, to + 1).matchAll(/\r(?=[^\n])/g), (m) => from + m.index + 1);
  }

  #columnAt(offset: number): number {
    const lineStart = this.#lineStart(0, offset);
    const before = this.text.slice(lineStart, offset);
    const pairs = before.match(/[\ud800-\udbff]/g)?.length ?? 0;
    return (lineStart === 0 ? this.column : 1) + before.length - pairs;
  }
}

/** Copies a string. In V8, a slice keeps the whole string that it was cut from in memory. */
export function copyOf(text: string): string {
  return ` ${text}`.slice(1);
}
