/** Keeps code together with the place in its file where each character was typed. */
import { Macro } from "../../syntax/tokens.ts";
import type { Origin, Place } from "../finding.ts";

/**
 * The identifier that stands in for unknown code, such as the output of an inner macro or code that
 * has not been typed yet. Its type is `any`.
 */
export const HOLE = "$mucglyHole";

/** A piece of code, which can be cut and extended without losing the places of its characters. */
export class PlacedCode {
  /**
   * `offsets` gives each character's offset in the file, and has one more entry for the end.
   * `typed` is the part of `text` that the user wrote; the checker added the rest.
   */
  private constructor(
    readonly origin: Origin,
    readonly text: string,
    readonly offsets: readonly number[],
    readonly typed: readonly [from: number, to: number] = [0, text.length],
  ) {}

  static ofFile(origin: Origin): PlacedCode {
    const { text } = origin.source;
    return new PlacedCode(
      origin,
      text,
      Array.from({ length: text.length + 1 }, (_, offset) => offset),
    );
  }

  /**
   * Returns the code of a macro, without its prefixes or a command's name. Each inner macro is
   * replaced by {@link HOLE}.
   */
  static ofMacro(origin: Origin, macro: Macro): PlacedCode {
    let [text, end] = ["", macro.end - macro.pair.end.length];
    let leading: number | undefined;
    const offsets: number[] = [];
    for (const part of macro.body) {
      const isInner = part instanceof Macro;
      if (isInner) leading ??= text.length;
      const code = isInner ? HOLE : part.code;
      for (let i = 0; i < code.length; i++) offsets.push(part.start + (isInner ? 0 : i));
      text += code;
      end = isInner ? part.end : part.start + code.length;
    }
    offsets.push(end);
    return new PlacedCode(origin, text, offsets).slice(
      (leading ?? text.length) - macro.text.length,
    );
  }

  slice(from: number, to: number = this.text.length): PlacedCode {
    return new PlacedCode(this.origin, this.text.slice(from, to), this.offsets.slice(from, to + 1));
  }

  /** Returns this code with text added before and after it. */
  within(before: string, after: string): PlacedCode {
    const { origin, text, offsets, typed: [from, to] } = this;
    const first = offsets[Math.max(0, text.search(/\S/))]!;
    return new PlacedCode(
      origin,
      before + text + after,
      Array<number>(before.length).fill(first)
        .concat(offsets, Array(after.length).fill(offsets.at(-1))),
      [before.length + from, before.length + to],
    );
  }

  /** Returns the place in the file where `text` was typed, from index `from` to index `to`. */
  place(from: number, to: number = from): Place {
    const start = this.offsets[from]!;
    const last = Math.min(to, this.typed[1]) - 1;
    return { ...this.origin, start, end: last < from ? start : this.offsets[last]! + 1 };
  }

  /** Returns the index in `text` of the file's `offset`, if that lies between `from` and `to`. */
  indexOf(offset: number, from: number = 0, to: number = this.text.length): number | undefined {
    const index = this.offsets.indexOf(offset, Math.max(from, this.typed[0]));
    return index >= 0 && index <= Math.min(to, this.typed[1]) ? index : undefined;
  }
}
