import { copyOf } from "../../base/source_text.ts";
import type { Code } from "../language.ts";
import type { Node } from "./quick/operators.ts";
import { hashWithoutNumbers, numbersIn, type Shape } from "./quick/shape.ts";
import type { Frame } from "./variables.ts";

export type Run = (scope: Frame) => unknown;

interface Entry {
  readonly text: string;
  readonly shape: Shape;
  readonly run: Run;
}

const SLOTS = 2048;

/**
 * Programs by their text, with one slot for each hash. Macros that differ only in their numbers
 * share a slot, and so are compiled once. A text is admitted the second time that its hash comes:
 * keeping the many that never come again would cost more, in garbage collection, than compiling.
 */
export class ProgramCache {
  readonly #hashes = new Int32Array(SLOTS);
  readonly #entries: (Entry | undefined)[] = new Array(SLOTS).fill(undefined);
  #latest: Entry | undefined = undefined;

  /** `text` is that of `code`, in a form that the program may keep. */
  constructor(readonly compile: (text: string, code: Code) => Shape) {}

  get(code: Code): Run {
    const { text } = code;
    // The latest entry is the likeliest, and comparing is quicker than hashing.
    const latest = this.#latest;
    const known = latest !== undefined && fit(text, latest);
    if (known) return known;
    const hash = hashWithoutNumbers(text);
    const slot = hash & (SLOTS - 1);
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
