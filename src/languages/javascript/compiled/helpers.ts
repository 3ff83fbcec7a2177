/** Lists what a compiled function may call, besides the engine's runtime. */
import { unmarked } from "../../../base/markup.ts";
import type { Task } from "../../../base/task.ts";
import type { Macro } from "../../../syntax/tokens.ts";
import type { Block } from "../../../syntax/tree.ts";
import type { Jump, Runtime } from "../../language.ts";
import { MARKUP_OPERATORS } from "../markup_operators.ts";
import type { UnusedValues } from "../quick/nodes.ts";
import type { ValueChecks } from "../value_checks.ts";
import { Cell, Frame, type Name, UNSET } from "../variables.ts";
import { CallVariables } from "./calls.ts";
import type { Piece } from "../headers.ts";
import { DONE, Turns, WAIT } from "./turns.ts";

/** The functions that `:define` blocks have made. */
const DEFINED = new WeakSet<object>();

export function isDefinedBlock(value: unknown): boolean {
  return DEFINED.has(value as object);
}

/** Makes the function that a template sees for a `:define` block. */
export function defined(call: (values: unknown[]) => unknown): (...values: unknown[]) => unknown {
  // Within an array literal the function stays nameless, so that it can take the name of its
  // variable.
  const [fn] = [(...values: unknown[]) => call(values)];
  DEFINED.add(fn);
  return fn;
}

/** The helpers that are the same for every environment. */
export const LIBRARY = {
  CallVariables,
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

/** The helpers that belong to one environment. */
export interface Helpers extends UnusedValues {
  readonly checks: ValueChecks;
  name(text: string): Name;
  /** Compiles a command's code by itself, and gives its awaited value. */
  evaluate(runtime: Runtime, macro: Macro, form: (macro: Macro) => Piece): Task<unknown>;
  /** Runs a block whose command has inner macros. */
  resolveAndRun(runtime: Runtime, block: Block): Task<Jump | undefined>;
  /** Runs the remaining `turns` of a loop whose body the engine has scanned again. */
  laterTurns(runtime: Runtime, block: Block, turns: Turns): Task;
  /** Calls the function of a code macro that is only that function's name. */
  callBare(fn: () => unknown, owner: unknown): unknown;
}
