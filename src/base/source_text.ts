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

/** How much of a line is kept on each side of a location. */
const CONTEXT = 120;

/** A stretch of a file that knows where it starts. Lines are counted only when asked for. */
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

  /** The character before `offset`, or "" where nothing is known of it. */
  before(offset: number): string {
    return [...this.text.slice(Math.max(0, offset - 2), offset)].at(-1) ?? "";
  }

  /** Where `offset` lies in the text that {@link from} returns. */
  contextLength(offset: number): number {
    return offset - this.#contextStart(offset);
  }

  /** A copy of the text from a little before `offset`, continued by `more`. */
  from(offset: number, more: string[], end: number = this.text.length): SourceText {
    const start = this.#contextStart(offset);
    const text = [this.text.slice(start, end), ...more].join("");
    return new SourceText(this.file, text, this.lineAt(start), this.#columnAt(start));
  }

  /** A copy of just one span and its surroundings, which does not keep the rest in memory. */
  excerpt(start: number, end: number): SourceText {
    return this.from(start, ["\n"], end + CONTEXT);
  }

  #contextStart(offset: number): number {
    return this.#lineStart(Math.max(0, offset - CONTEXT), offset);
  }

  /** Where the line of `offset` starts, or `limit` if that is later. */
  #lineStart(limit: number, offset: number): number {
    const start = limit + this.text.slice(limit, offset).lastIndexOf("\n") + 1;
    return this.#loneReturns(start, offset).at(-1) ?? start;
  }

  #count(from: number, to: number): number {
    return countOf("\n", this.text.slice(from, to)) + this.#loneReturns(from, to).length;
  }

  /** The offsets after each CR that ends a line by itself. Of the last character, that is unknown. */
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

/** A slice of a template would keep its whole chunk in memory. */
export function copyOf(text: string): string {
  return ` ${text}`.slice(1);
}
