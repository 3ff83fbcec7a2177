/** Builds a generated file of TypeScript, and maps its offsets to and from the user's files. */
import type { Place } from "../finding.ts";
import type { PlacedCode } from "../read/code.ts";

/** Text, or a function for text that is known only once the whole job has been read. */
export type Lazy = string | (() => string);

/**
 * The text to add before and after a piece of code, so that it parses or is checked in some way.
 */
export type Framing = readonly [before: string, after: string];

interface Piece {
  text: Lazy;
  /**
   * The user's code that the piece stands for, from index `from` to index `to`. It is absent for
   * text that the checker adds.
   */
  readonly code?: PlacedCode;
  readonly from: number;
  readonly to: number;
  /** The piece's offset in the script. */
  start: number;
}

/** A script is put together from pieces, each of which remembers the code that it came from. */
export class Script {
  /** The whole text. It is empty until {@link finish} has been called. */
  text = "";
  #pieces: Piece[] = [];
  /**
   * Imports and `var`s that must stand at the top level. JavaScript hoists them, so they can go at
   * the end of the script.
   */
  readonly #footer: Piece[] = [];
  #target: Piece[] = this.#pieces;

  constructor(readonly name: string) {}

  add(text: Lazy): void {
    this.#target.push({ text, from: 0, to: 0, start: 0 });
  }

  /** Adds a stretch of `code`, or `text` in its place. */
  addCode(
    code: PlacedCode,
    from: number,
    to: number,
    text: Lazy = code.text.slice(from, to),
  ): void {
    this.#target.push({ text, code, from, to, start: 0 });
  }

  /** Puts what `write` adds at the top level of the script. */
  hoist(write: () => void): void {
    const outer = this.#target;
    this.#target = this.#footer;
    this.add("\n;");
    write();
    this.#target = outer;
  }

  finish(): void {
    const texts: string[] = [];
    let start = 0;
    for (const pieces of [this.#pieces, this.#footer]) {
      for (const piece of pieces) {
        const text = piece.text = typeof piece.text === "string" ? piece.text : piece.text();
        piece.start = start;
        start += text.length;
        texts.push(text);
      }
    }
    this.#pieces = this.#pieces.concat(this.#footer).filter(({ code }) => code);
    this.text = texts.join("");
  }

  /**
   * Returns where the script's text from `start` to `end` was typed, or `undefined` if the checker
   * added all of that text.
   */
  placeOf(start: number, end: number): Place | undefined {
    const pieces = this.#pieces;
    let [low, high] = [0, pieces.length];
    while (low < high) {
      const middle = low + high >> 1;
      if (endOf(pieces[middle]!) <= start) low = middle + 1;
      else high = middle;
    }
    const first = pieces[low];
    if (!first || first.start >= Math.max(end, start + 1)) return;
    while (pieces[high + 1]?.code === first.code && pieces[high + 1]!.start < end) high++;
    const last = pieces[high]!;
    return first.code!.place(
      isVerbatim(first) ? first.from + Math.max(0, start - first.start) : first.from,
      isVerbatim(last) ? Math.min(last.to, last.from + end - last.start) : last.to,
    );
  }

  /** Returns the first offset in the script that stands for `offset` in a user's file. */
  offsetOf(isFile: (name: string) => boolean, offset: number): number | undefined {
    for (const { code, from, to, start, text } of this.#pieces) {
      const { offsets, origin } = code!;
      if (offset < offsets[from]! || offset > offsets[to]! || !isFile(origin.source.file)) continue;
      const index = code!.indexOf(offset, from, to);
      if (index !== undefined) return start + Math.min(index - from, text.length);
    }
  }
}

function endOf({ start, text }: Piece): number {
  return start + text.length;
}

function isVerbatim({ code, from, to, text }: Piece): boolean {
  return text.length === to - from && code!.text.startsWith(text as string, from);
}
