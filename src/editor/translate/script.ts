import type { Place } from "../finding.ts";
import type { Code } from "../read/code.ts";

/** Text that can be told only once the whole job has been read. */
export type Lazy = string | (() => string);

interface Piece {
  text: Lazy;
  /** What it stands for, unless it is scaffolding. */
  readonly code?: Code;
  readonly from: number;
  readonly to: number;
  /** Its offset in the script. */
  start: number;
}

/** A generated file of TypeScript, with the way back to what was typed. */
export class Script {
  /** Known after {@link finish}. */
  text = "";
  #pieces: Piece[] = [];
  /** What must stand at the top level. It is hoisted, so the end of the file will do. */
  readonly #footer: Piece[] = [];
  #target: Piece[] = this.#pieces;

  constructor(readonly name: string) {}

  add(text: Lazy): void {
    this.#target.push({ text, from: 0, to: 0, start: 0 });
  }

  /** Adds a stretch of `code`, or `text` in its place. */
  addCode(code: Code, from: number, to: number, text: Lazy = code.text.slice(from, to)): void {
    this.#target.push({ text, code, from, to, start: 0 });
  }

  /** Sends what `write` adds to the top level. */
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

  /** Where the text from `start` to `end` was typed, unless it is all scaffolding. */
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

  /** The first offset that stands for `offset` in a file. */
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
