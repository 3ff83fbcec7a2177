import { countLines } from "./count_lines.ts";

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
    this.#countedLine += offset >= from
      ? countLines(this.text.slice(from, offset))
      : -countLines(this.text.slice(offset, from));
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
    const limit = Math.max(0, offset - CONTEXT);
    return limit + this.text.slice(limit, offset).lastIndexOf("\n") + 1;
  }

  #columnAt(offset: number): number {
    const lineStart = offset === 0 ? 0 : this.text.lastIndexOf("\n", offset - 1) + 1;
    const before = this.text.slice(lineStart, offset);
    const pairs = before.match(/[\ud800-\udbff]/g)?.length ?? 0;
    return (lineStart === 0 ? this.column : 1) + before.length - pairs;
  }
}

/** A slice of a template would keep its whole chunk in memory. */
export function copyOf(text: string): string {
  return ` ${text}`.slice(1);
}
