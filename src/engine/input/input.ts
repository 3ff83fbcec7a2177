/**
 * Defines the input, which is one file or one call of a defined block while it is being expanded.
 */
import { Fault } from "../../base/fault.ts";
import { MAX_DEPTH } from "../../base/limits.ts";
import type { Step } from "../../base/mucgly_error.ts";
import type { Task } from "../../base/task.ts";
import type { Hooks } from "../../syntax/hooks.ts";
import type { Macro } from "../../syntax/tokens.ts";
import type { ReadingWatcher } from "../own_commands.ts";

/** The macro that led to an input. */
export interface Caller {
  readonly how: Step["how"];
  readonly input: Input;
  readonly macro: Macro | undefined;
}

export function stepAt(macro: Macro, how: Step["how"]): Step {
  const { file, line, column } = macro.location;
  return { how, file, line, column };
}

/** Work that a macro has queued for its end, such as the include of `pushinput`. */
export interface Action {
  run(): Task;
  cancel?(): void;
}

/** Thrown to end the innermost input. */
export class CloseInput {}

/** The hooks and the queued actions of one input, and the caller that led to it. */
export class Input {
  readonly actions: Action[] = [];
  /** The files of code that are being sourced, innermost last. */
  readonly sourcing: string[] = [];
  /** Whether `closeinput` has asked to end this input after the running macro. */
  closing = false;
  /** The watcher to tell when code changes the hooks. It is set while this input runs compiled. */
  watcher: ReadingWatcher | undefined = undefined;
  /** How many calls of defined blocks are open, counting this input if it is one. */
  readonly callDepth: number;
  readonly #includeDepth: number;

  constructor(readonly name: string, public hooks: Hooks, readonly caller?: Caller) {
    const above = caller?.input;
    this.#includeDepth = (above ? above.#includeDepth : 0) + (caller?.how === "included" ? 1 : 0);
    this.callDepth = (above ? above.callDepth : 0) + (caller?.how === "called" ? 1 : 0);
    if (this.callDepth > MAX_DEPTH) throw new Fault(`Calls nest more than ${MAX_DEPTH} deep`);
    if (this.#includeDepth > MAX_DEPTH) {
      throw new Fault(`Includes nest more than ${MAX_DEPTH} deep`, { hint: this.#cycle() });
    }
  }

  cancelActions(): void {
    while (this.actions.length > 0) this.actions.pop()!.cancel?.();
  }

  /** The macros that led here, innermost first. */
  get chain(): Step[] {
    return this.#callers().flatMap(({ how, macro }) => macro ? [stepAt(macro, how)] : []);
  }

  #callers(): Caller[] {
    const callers: Caller[] = [];
    for (let caller = this.caller; caller; caller = caller.input.caller) callers.push(caller);
    return callers;
  }

  /** Describes the cycle of includes that led here, if there is one. */
  #cycle(): string | undefined {
    const names = [this.name, ...this.#callers().map(({ input }) => input.name)];
    const again = names.indexOf(this.name, 1);
    if (again < 0) return;
    return `this is a cycle: ${names.slice(0, again + 1).reverse().join(" includes ")}`;
  }
}
