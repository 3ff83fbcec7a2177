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

/** Until so many macros have come, one slot will do. Many an environment never sees more. */
const FEW = 8;

/**
 * Programs by their text, with one slot for each hash. Macros that differ only in their numbers
 * share a slot, and so are compiled once. A text is admitted the second time that its hash comes:
 * keeping the many that never come again would cost more, in garbage collection, than compiling.
 */
export class ProgramCache {
  readonly #hashes: number[] = [];
  readonly #entries: (Entry | undefined)[] = [];
  #compiled = 0;
  #latest: Entry | undefined = undefined;

  /** `text` is that of `code`, in a form that the program may keep. */
  constructor(readonly compile: (text: string, code: Code) => Shape) {}

  /** The latest entry is the likeliest, and comparing is quicker than hashing. */
  known({ text }: Code): Run | undefined {
    return this.#latest && fit(text, this.#latest);
  }

  get(code: Code): Run {
    const { text } = code;
    if (++this.#compiled === FEW) this.#hashes.length = this.#entries.length = SLOTS;
    const hash = hashWithoutNumbers(text);
    const slot = this.#compiled < FEW ? 0 : hash & (SLOTS - 1);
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
    if (shape.isPlaced) return bound(shape.run, shape.numbers);
    return (this.#entries[slot] = { text: kept, shape, run: bound(shape.run, shape.numbers) }).run;
  }
}

/** The entry's program for `text`, if it has one. */
function fit(text: string, entry: Entry): Run | undefined {
  if (entry.text === text) return entry.run;
  const numbers = numbersIn(text, entry.text, entry.shape);
  return numbers && bound(entry.shape.run, numbers);
}

function bound(run: Node, numbers: number[]): Run {
  return (scope) => run(scope, numbers);
}
