/** Remembers who has opened each output of a run, to catch a file that is written twice. */
import { Fault } from "../../base/fault.ts";
import { formatPosition } from "../../base/mucgly_error.ts";
import type { CreateOptions } from "../../files/file_system.ts";
import type { Macro } from "../../syntax/tokens.ts";

/** How and by whom an output is opened. */
export interface Opening extends CreateOptions {
  /**
   * The macro that opens the output. For the output of a top-level input, this is the name of that
   * input.
   */
  readonly by?: Macro | string;
  /**
   * Whether the output's name was made from the input's. Such a file is not made if the input uses
   * `:file`, and writes only white space outside those files.
   */
  readonly isImplied?: boolean;
}

export class Openings {
  /** The latest opening of each output, by real path. */
  readonly #all = new Map<string, Opening>();

  /**
   * Describes the earlier opening of a file, in words that follow "it is already". Returns
   * `undefined` if there was none.
   */
  describe(real: string): string | undefined {
    const opening = this.#all.get(real);
    if (!opening) return;
    const { by } = opening;
    if (typeof by === "object") return `written by the macro at ${formatPosition(by.location)}`;
    return by === undefined ? "an output" : `the output of "${by}"`;
  }

  /**
   * Refuses to open a file a second time if `:file` is involved. Only `:output` and
   * `Mucgly.pushoutput` may replace a file that `:file` has written.
   */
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
