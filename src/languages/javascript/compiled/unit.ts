/** Describes a macro or script that is compiled by itself, outside any block's function. */
import type { Code, Use } from "../../language.ts";
import type { Frame, Variables } from "../variables.ts";
import type { Scripts } from "./scripts.ts";
import type { Translation } from "./translation.ts";

/** What `import()` and `import.meta` mean in one file. */
export interface ModuleContext {
  import(specifier: string, options?: ImportCallOptions): Promise<unknown>;
  readonly meta: object;
}

/** One macro or script, compiled by itself. */
export interface Unit extends Translation {
  /**
   * Gives the function that runs the code among these variables. It returns the last statement's
   * value, or a promise of that if the code awaits.
   */
  bind(variables: Variables): (scope: Frame, context?: ModuleContext) => unknown;
  readonly locate: Code["locate"];
}

export interface UnitCompiler {
  readonly scripts: Scripts;
  readonly autoEscape: boolean;
  unit(code: Code, use: Use, options?: { shared?: boolean }): Unit;
}
