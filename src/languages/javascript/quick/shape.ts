/**
 * Recognizes macros that differ only in their whole numbers, so that they can share compiled code.
 */
import type { Node } from "./operators.ts";

/**
 * Compiled code that takes its whole numbers as an argument. `numbers` are those of the text that
 * it was compiled from.
 */
export interface Shape {
  readonly run: Node;
  readonly numbers: number[];
  /** Where each of those numbers starts in the text. */
  readonly starts: number[];
  /**
   * Whether the code is tied to the place where it was typed, and so cannot serve for equal code
   * elsewhere.
   */
  readonly isTiedToPlace: boolean;
}

/** The longest run of digits that is sure to be an exact number. */
export const MAX_DIGITS = 15;

export function isDigit(code: number): boolean {
  return code >= 48 && code <= 57;
}

/** A hash that ignores numbers, so that it is equal for texts of one shape. */
export function hashWithoutNumbers(text: string): number {
  let hash = 0;
  let inName = false;
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    if (!isDigit(code)) inName = code >= 65;
    else if (!inName) continue;
    hash = Math.imul(hash ^ code, 0x01000193);
  }
  return hash ^ hash >>> 15;
}

/**
 * Gives the numbers in `text`, if it differs from `model` only in the numbers that the shape of
 * `model` takes as an argument.
 */
export function numbersIn(text: string, model: string, { starts }: Shape): number[] | undefined {
  const numbers = new Array<number>(starts.length);
  let at = 0;
  for (let from = 0, next = 0; from < model.length;) {
    if (at >= text.length) return;
    if (next === starts.length || from !== starts[next]) {
      if (text.charCodeAt(at++) !== model.charCodeAt(from++)) return;
      continue;
    }
    const start = at;
    let value = 0;
    while (at < text.length && isDigit(text.charCodeAt(at))) {
      value = value * 10 + text.charCodeAt(at++) - 48;
    }
    const digits = at - start;
    if (digits === 0 || digits > MAX_DIGITS || digits > 1 && text.charCodeAt(start) === 48) return;
    numbers[next++] = value;
    while (from < model.length && isDigit(model.charCodeAt(from))) from++;
  }
  return at === text.length ? numbers : undefined;
}
