/** Remembers who has opened each output of a run, to catch a file that is written twice. */
import { Fault } from "../../base/fault.ts";
import { formatPosition } from "../../base/mucgly_error.ts";
import type { CreateOptions } from "../../files/file_system.ts";
import type { Macro } from "../../syntax/tokens.ts";

/** How and by whom an output is opened. */
export interface Opening extends CreateOptions {
  /** The macro that opens it, or the name of the input whose own output it is. */
  readonly by?: Macro | string;
  /**
   * Whether the name was made from the input's. Such a file is not made if the input uses `:file`
   * and leaves it blank.
   */
  readonly isImplied?: boolean;
}

export class Openings {
  /** The latest opening of each output, by real path. */
  readonly #all = new Map<string, Opening>();

  /** What the file already is, in words that follow "it is already"; `undefined` if it is new. */
  describe(real: string): string | undefined {
    const opening = this.#all.get(real);
    if (!opening) return;
    const { by } = opening;
    if (typeof by === "object") return `written by the macro at ${formatPosition(by.location)}`;
    return by === undefined ? "an output" : `the output of "${by}"`;
  }

  /** Refuses a file that was opened before, if either time is by `:file`. `:output` may replace one. */
  check(path: string, real: string, { isItem, by }: Opening): void {
    const earlier = this.#all.get(real);
    if (!earlier || !isItem && (!earlier.isItem || typeof by === "object")) return;
    throw new Fault(`Cannot write "${path}": it is already ${this.describe(real)}`, {
      hint: isItem && earlier.isItem ? "do two items have the same name?" : undefined,
    });
  }

  /** Records an opening. Returns a function that undoes this, for a file that is discarded. */
  add(real: string, opening: Opening): () => void {
    const earlier = this.#all.get(real);
    this.#all.set(real, opening);
    return () => void (earlier ? this.#all.set(real, earlier) : this.#all.delete(real));
  }

  clear(): void {
    this.#all.clear();
  }
}
