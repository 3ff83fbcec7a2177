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
  /** The pass that runs it. */
  readonly level: number;
}

/** The deferred macros that wait for a later pass of the same run. */
export class Deferrals {
  /** The pass that is running; 0 is the first. */
  level = 0;
  readonly #all: Deferred[] = [];

  /** The text to write in the macro's place. */
  add(macro: Macro, input: Input, scope: Scope): string {
    if (this.level >= MAX_DEPTH) throw new Fault(`More than ${MAX_DEPTH} passes are needed`);
    return placeholder(this.#all.push({ macro, input, scope, level: this.level + 1 }) - 1);
  }

  /** `digits` is the group that the pattern for placeholders captures. */
  find(digits: string): Deferred {
    const deferred = this.#all[placeholderId(digits)];
    if (deferred) return deferred;
    throw new Fault("The text holds noncharacters that --multipass keeps for itself");
  }
}
