/** Describes code that has been rewritten and is ready to be compiled. */
import type { Linkage } from "../parser/linkage.ts";
import type { Edits } from "./edits.ts";

/** Code as JavaScript that expects a cell for each of its variables. */
export interface Translation {
  /** The variables, as `x` or `@x`. */
  readonly names: readonly string[];
  /** The variables that the code declares at its top level. */
  readonly declared: readonly string[];
  /** Statements on one line, to run first. */
  readonly prelude: string;
  /** An expression, or else the body of a function that returns the last statement's value. */
  readonly body: string;
  readonly isExpression: boolean;
  readonly edits: Edits;
  /** This is 1 if an opening parenthesis was put before the code ahead of the edits, or else 0. */
  readonly shift: number;
  readonly awaits: boolean;
  /** Whether the code has a function or a class, which may run after the macro has ended. */
  readonly makesFunctions: boolean;
  /** Whether the code has a direct call of `eval`, which needs the scope that the code runs in. */
  readonly callsEval: boolean;
  /** Whether the code has `import()` or `import.meta`. */
  readonly needsContext: boolean;
  readonly linkage: Linkage | undefined;
  /** Whether the code is one expression that neither calls nor assigns, and so has no effect. */
  readonly idle: boolean;
}

export function expressionTranslation(
  text: string,
  edits: Edits,
  names: string[],
  idle: boolean,
): Translation {
  return {
    names,
    declared: [],
    prelude: "",
    body: edits.apply(text),
    isExpression: true,
    edits,
    shift: 0,
    awaits: false,
    makesFunctions: false,
    callsEval: false,
    needsContext: false,
    linkage: undefined,
    idle,
  };
}
