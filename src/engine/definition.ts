/** Keeps what each call of a `:define` block needs to know about the place where it was defined. */
import { Slip } from "../base/fault.ts";
import type { Hooks } from "../syntax/hooks.ts";
import { type Block, macrosIn } from "../syntax/tree.ts";
import { Input } from "./input/input.ts";
import type { Writer } from "./writer.ts";

export class Definition {
  /** Whether a call's text loses its last line ending. */
  readonly dropsLineEnding: boolean;
  readonly #file: string;
  readonly #hooks: Hooks;
  /** The built-in commands that had been replaced when the block was defined, or last checked. */
  #replaced: readonly string[];

  constructor(readonly block: Block, { input, environment }: Writer) {
    const end = block.end!;
    this.dropsLineEnding = end.rules.chompsDefinitions && end.margin !== undefined;
    this.#file = input.name;
    this.#hooks = input.hooks;
    this.#replaced = environment.ownCommands.replaced;
  }

  /** Makes the input for one call. */
  inputFor(caller: Writer): Input {
    if (caller.environment.ownCommands.replaced !== this.#replaced) this.#checkCommands(caller);
    return new Input(this.#file, this.#hooks, caller.caller("called"));
  }

  /** Warns if the body was read with a built-in command that the template has replaced since. */
  #checkCommands({ environment }: Writer): void {
    const replaced = this.#replaced = environment.ownCommands.replaced;
    const macro = macrosIn([this.block]).find(({ name, role }) => role && replaced.includes(name));
    if (!macro) return;
    environment.slip(
      new Slip("command", `This is the built-in ":${macro.name}", and not the template's own`, {
        location: macro.location,
        hint: "add the command before the :define",
      }),
    );
  }
}
