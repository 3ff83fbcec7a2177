/** Keeps the deferred macros that wait for a later pass of `--multipass`. */
import { Fault } from "../../base/fault.ts";
import { MAX_DEPTH } from "../../base/limits.ts";
import type { Scope } from "../../languages/language.ts";
import type { Macro } from "../../syntax/tokens.ts";
import type { Input } from "../input/input.ts";
import { placeholder, placeholderId } from "./placeholders.ts";

export interface Deferred {
  readonly macro: Macro;
  readonly input: Input;
  readonly scope: Scope;
  /** The number of the pass that runs the macro. */
  readonly pass: number;
}

/** The deferred macros of one environment, by the numbers in their placeholders. */
export class Deferrals {
  /** The pass that is running; 0 is the first. */
  pass = 0;
  readonly #all: Deferred[] = [];

  /** Keeps a macro for the next pass, and returns the placeholder to write in its place. */
  add(macro: Macro, input: Input, scope: Scope): string {
    if (this.pass >= MAX_DEPTH) throw new Fault(`More than ${MAX_DEPTH} passes are needed`);
    return placeholder(this.#all.push({ macro, input, scope, pass: this.pass + 1 }) - 1);
  }

  /** Finds the macro of a placeholder. `digits` is the group that `PLACEHOLDER` captures. */
  find(digits: string): Deferred {
    const deferred = this.#all[placeholderId(digits)];
    if (deferred) return deferred;
    throw new Fault("The text holds noncharacters that --multipass keeps for itself");
  }
}
