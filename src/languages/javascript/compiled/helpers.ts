/** What the function of a tree calls on, besides the engine's runtime. */
import { unmarked } from "../../../base/markup.ts";
import type { Task } from "../../../base/task.ts";
import type { Macro } from "../../../syntax/tokens.ts";
import type { Block } from "../../../syntax/tree.ts";
import type { Jump, Runtime } from "../../language.ts";
import { MARKUP_OPERATORS } from "../markup_operators.ts";
import type { Leftovers } from "../quick/nodes.ts";
import type { ValueChecks } from "../value_checks.ts";
import { Cell, Frame, type Name, UNSET } from "../variables.ts";
import { Call } from "./calls.ts";
import type { Piece } from "../headers.ts";
import { DONE, Turns, WAIT } from "./turns.ts";

/** Marks the function of a `:define`. */
const DEFINED = new WeakSet<object>();

export function isDefinedBlock(value: unknown): boolean {
  return DEFINED.has(value as object);
}

export function defined(call: (values: unknown[]) => unknown): (...values: unknown[]) => unknown {
  // In an array it gets no name from here, and so takes that of its variable.
  const [fn] = [(...values: unknown[]) => call(values)];
  DEFINED.add(fn);
  return fn;
}

/** What is the same for every environment. */
export const LIBRARY = {
  Call,
  Cell,
  DONE,
  Frame,
  Turns,
  UNSET,
  WAIT,
  defined,
  unmarked,
  markup: MARKUP_OPERATORS,
};

/** What belongs to one environment. */
export interface Helpers extends Leftovers {
  readonly checks: ValueChecks;
  name(text: string): Name;
  /** The awaited value of a command's code, which is compiled by itself. */
  evaluate(runtime: Runtime, macro: Macro, form: (macro: Macro) => Piece): Task<unknown>;
  /** Runs a block whose command has inner macros. */
  resolveAndRun(runtime: Runtime, block: Block): Task<Jump | undefined>;
  /** Runs what is left of `turns`, for a loop whose body has been read anew. */
  laterTurns(runtime: Runtime, block: Block, turns: Turns): Task;
  /** What a code macro that is only the name of a function does. */
  callBare(fn: () => unknown, owner: unknown): unknown;
}
