/** Keeps the named buffers that `:divert` fills and `:undivert` empties. */
import { Fault } from "../../base/fault.ts";
import type { MucglyError } from "../../base/mucgly_error.ts";
import type { Macro } from "../../syntax/tokens.ts";
import { remark, type Site } from "../diagnostics.ts";
import { Output } from "./output.ts";

/** The buffers of one environment, which last from one input to the next. */
export class Diversions {
  #buffers: Map<string, { output: Output; unused: MucglyError }> | undefined = undefined;

  open(command: Macro, site: Site): Output {
    const name = bufferName(command);
    this.#buffers ??= new Map();
    if (!this.#buffers.has(name)) {
      const unused = remark(`Text diverted to "${name}" is never undiverted`, site);
      this.#buffers.set(name, { output: new Output(), unused });
    }
    return this.#buffers.get(name)!.output;
  }

  take(command: Macro): string {
    const name = bufferName(command);
    return this.#buffers?.get(name)?.output.take() ?? "";
  }

  /** Empties the buffers, and gives a warning for each that still held text. */
  leftovers(): MucglyError[] {
    return [...this.#buffers?.values() ?? []].filter(({ output }) => output.take() !== "")
      .map(({ unused }) => unused);
  }
}

function bufferName({ name, argument }: Macro): string {
  if (argument.trim() === "") throw new Fault(`":${name}" needs the name of a buffer`);
  return argument.trim();
}
