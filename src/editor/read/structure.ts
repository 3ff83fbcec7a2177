/** Follows the blocks of one file, and reports those that are ill formed. */
import { missingArgument } from "../../syntax/grammar.ts";
import type { Text } from "../../syntax/tokens.ts";
import { type Block, TreeBuilder } from "../../syntax/tree.ts";
import { type Origin, placeIn } from "../finding.ts";
import type { MacroCode, MacroEmitter } from "./emitter.ts";
import type { JobReading } from "./reading.ts";

/**
 * Passes each block to an emitter. The emitter always gets well-formed blocks, even if the template
 * has stray or missing commands.
 */
export class Structure {
  readonly #tree = new TreeBuilder();
  readonly #open: Block[] = [];

  constructor(
    readonly origin: Origin,
    readonly reading: JobReading,
    readonly emitter: MacroEmitter,
  ) {}

  addText(text: Text): void {
    this.reading.attempt(placeIn(this.origin, text), () => this.#tree.add(text));
    if (/\S/.test(text.text)) this.emitter.writes();
  }

  /**
   * Adds a macro to the tree. Returns true if it is a command of a block, such as `:if` or
   * `:break`, even a stray one.
   */
  addMacro(given: MacroCode): boolean {
    const { macro } = given;
    const { emitter, reading } = this;
    const before = this.#tree.innermost;
    const parts = before?.parts.length;
    reading.attempt(placeIn(this.origin, macro), () => this.#tree.add(macro));
    if (macro.role === undefined) return false;
    const missing = missingArgument(macro);
    if (missing) reading.error(placeIn(this.origin, macro), missing.message);

    const block = this.#tree.innermost;
    if (block?.opening === macro) {
      this.#open.push(block);
      emitter.open(block, given);
    } else if (block !== before) emitter.close(this.#open.pop()!);
    else if (block && block.parts.length !== parts) emitter.part(block, given);
    return true;
  }

  /**
   * Closes the blocks that are still open. They are reported only if the file was read to its end
   * (`isWhole`).
   */
  finish(isWhole: boolean): void {
    if (isWhole) {
      this.reading.attempt(placeIn(this.origin, { start: 0 }), () => this.#tree.finish());
    }
    while (this.#open.length > 0) this.emitter.close(this.#open.pop()!);
  }
}
