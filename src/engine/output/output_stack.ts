/** Tracks which output an expansion writes to, as commands and blocks push and remove outputs. */
import { Fault } from "../../base/fault.ts";
import type { Output } from "./output.ts";

/** The outputs of one expansion: the one it started with, and those pushed on top of it. */
export class OutputStack {
  top: Output;
  readonly #all: Output[];

  /** `outer` is the stack of the parent expansion. */
  constructor(base: Output, readonly outer?: OutputStack) {
    this.top = base;
    this.#all = [base];
  }

  /**
   * The output that the text will end up in, once any block or macro that collects it has ended.
   */
  get file(): Output {
    return this.#all.findLast(({ sink }) => sink) ?? this.outer?.file ?? this.#all[0]!;
  }

  push(output: Output): void {
    this.#all.push(this.top = output);
  }

  remove(output: Output): void {
    this.#all.splice(this.#all.lastIndexOf(output), 1);
    this.top = this.#all.at(-1)!;
  }

  /** Removes the file that was pushed last. */
  popFile(): Output {
    const { top } = this;
    if (!this.hasPushed || !top.sink) {
      throw new Fault("There is no output to close", {
        hint:
          "only a file that :output, :file or their members opened in the same block can be closed",
      });
    }
    this.remove(top);
    return top;
  }

  /**
   * Removes and returns the file that `:file` opened last, unless a block that collects text has
   * begun since.
   */
  takeItem(): Output | undefined {
    const output = this.#all.findLast(({ sink }) => !sink || sink.file?.isItem);
    if (!output?.sink || output === this.#all[0]) return;
    this.remove(output);
    return output;
  }

  /** Discards every output that is still pushed. */
  discardPushed(): void {
    for (; this.hasPushed; this.remove(this.top)) this.top.discard();
  }

  get hasPushed(): boolean {
    return this.#all.length > 1;
  }
}
