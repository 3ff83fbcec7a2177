import type { MucglyError } from "../../base/mucgly_error.ts";
import { remark, type Site } from "../diagnostics.ts";
import { Output } from "./output.ts";

/** The named buffers of `:divert`. They last as long as the environment. */
export class Diversions {
  readonly #buffers = new Map<string, { output: Output; unused: MucglyError }>();

  open(name: string, site: Site): Output {
    if (!this.#buffers.has(name)) {
      const unused = remark(`Text diverted to "${name}" is never undiverted`, site);
      this.#buffers.set(name, { output: new Output(), unused });
    }
    return this.#buffers.get(name)!.output;
  }

  take(name: string): string {
    return this.#buffers.get(name)?.output.take() ?? "";
  }

  /** Empties the buffers, and gives a warning for each that still held text. */
  leftovers(): MucglyError[] {
    return [...this.#buffers.values()].filter(({ output }) => output.take() !== "")
      .map(({ unused }) => unused);
  }
}
