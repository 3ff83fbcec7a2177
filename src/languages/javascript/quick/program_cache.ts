/** Caches the compiled programs of macros by their text. */
import { copyOf } from "../../../base/source_text.ts";
import type { Code } from "../../language.ts";
import type { Node } from "./operators.ts";
import { hashWithoutNumbers, numbersIn, type Shape } from "./shape.ts";
import type { Frame } from "../variables.ts";

export type Run = (scope: Frame) => unknown;

interface Entry {
  readonly text: string;
  readonly shape: Shape;
  readonly run: Run;
}

const SLOTS = 2048;

/** The table is made only after this many macros, because many environments never see more. */
const MACROS_BEFORE_TABLE = 8;

/**
 * A cache with one slot for each hash. Macros that differ only in their numbers share a slot, and
 * so are compiled once. A text is kept only when its hash comes a second time: keeping the many
 * texts that never come again would cost more, in garbage collection, than compiling does.
 */
export class ProgramCache {
  readonly #hashes: number[] = [];
  readonly #entries: (Entry | undefined)[] = [];
  #lookUps = 0;
  #latest: Entry | undefined = undefined;

  /** `compile` gets the text of `code` as a string that the program may keep. */
  constructor(readonly compile: (text: string, code: Code) => Shape) {}

  /**
   * Tries only the latest entry. It is the likeliest to fit, and comparing is quicker than hashing.
   */
  tryLatest({ text }: Code): Run | undefined {
    return this.#latest && fit(text, this.#latest);
  }

  get(code: Code): Run {
    const { text } = code;
    if (++this.#lookUps === MACROS_BEFORE_TABLE) this.#hashes.length = this.#entries.length = SLOTS;
    const hash = hashWithoutNumbers(text);
    const slot = this.#lookUps < MACROS_BEFORE_TABLE ? 0 : hash & (SLOTS - 1);
    if (this.#hashes[slot] !== hash) {
      this.#hashes[slot] = hash;
      const { run, numbers } = this.compile(text, code);
      return bound(run, numbers);
    }
    const entry = this.#latest = this.#entries[slot];
    const found = entry !== undefined && fit(text, entry);
    if (found) return found;
    const kept = copyOf(text);
    const shape = this.compile(kept, code);
    if (shape.isTiedToPlace) return bound(shape.run, shape.numbers);
    return (this.#entries[slot] = { text: kept, shape, run: bound(shape.run, shape.numbers) }).run;
  }
}

/**
 * Returns the entry's program, if `text` is the entry's text or differs only in the numbers that
 * are passed in at run time.
 */
function fit(text: string, entry: Entry): Run | undefined {
  if (entry.text === text) return entry.run;
  const numbers = numbersIn(text, entry.text, entry.shape);
  return numbers && bound(entry.shape.run, numbers);
}

function bound(run: Node, numbers: number[]): Run {
  return (scope) => run(scope, numbers);
}
