import { Macro } from "../../syntax/tokens.ts";
import type { Origin, Place } from "../finding.ts";

/** Stands for what is not known: an inner macro's text, or what has yet to be typed. */
export const HOLE = "$mucglyHole";

/** Code that knows where each of its characters was typed. */
export class Code {
  /** `offsets` has one more entry, for the end. Outside `typed`, the text was added. */
  private constructor(
    readonly origin: Origin,
    readonly text: string,
    readonly offsets: readonly number[],
    readonly typed: readonly [from: number, to: number] = [0, text.length],
  ) {}

  static ofFile(origin: Origin): Code {
    const { text } = origin.source;
    return new Code(origin, text, Array.from({ length: text.length + 1 }, (_, offset) => offset));
  }

  /** The body of a macro, after its prefixes and a command's name. */
  static ofMacro(origin: Origin, macro: Macro): Code {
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
    return new Code(origin, text, offsets).slice((leading ?? text.length) - macro.text.length);
  }

  slice(from: number, to: number = this.text.length): Code {
    return new Code(this.origin, this.text.slice(from, to), this.offsets.slice(from, to + 1));
  }

  /** With text added on both sides. */
  within(before: string, after: string): Code {
    const { origin, text, offsets, typed: [from, to] } = this;
    const first = offsets[Math.max(0, text.search(/\S/))]!;
    return new Code(
      origin,
      before + text + after,
      Array<number>(before.length).fill(first)
        .concat(offsets, Array(after.length).fill(offsets.at(-1))),
      [before.length + from, before.length + to],
    );
  }

  place(from: number, to: number = from): Place {
    const start = this.offsets[from]!;
    const last = Math.min(to, this.typed[1]) - 1;
    return { ...this.origin, start, end: last < from ? start : this.offsets[last]! + 1 };
  }

  /** Where between `from` and `to` the file's `offset` lies, if it does. */
  indexOf(offset: number, from: number = 0, to: number = this.text.length): number | undefined {
    const index = this.offsets.indexOf(offset, Math.max(from, this.typed[0]));
    return index >= 0 && index <= Math.min(to, this.typed[1]) ? index : undefined;
  }
}
