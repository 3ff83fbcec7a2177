/**
 * The quick path compiles one line of everyday expressions straight to closures. That takes about a
 * microsecond, where parsing and handing code to V8 takes tens, and the parser need not be loaded.
 * The quick path gives up at the least doubt, so only the compiled path reports syntax errors. A
 * property test checks that the two paths give equal results.
 */
import type { Use } from "../../language.ts";
import { PLAIN_JOINING, ValueChecks } from "../value_checks.ts";
import { UNSET, Variables } from "../variables.ts";
import { Lexer, UNSUPPORTED } from "./lexer.ts";
import { type Outline, type QuickHost, QuickParser } from "./quick_parser.ts";
import type { Shape } from "./shape.ts";

/**
 * The length of the longest code that is tried. Longer code is rare, and could overflow the stack.
 */
const MAX_LENGTH = 1000;

/** Stands in for an environment when code is only outlined, and never run. */
const INERT_HOST = {
  expectLoopsOrPromises() {},
  leftBehind() {},
  ignoreResult: () => undefined,
  dropValue: () => undefined,
  builtin: () => UNSET,
  evalIn: () => () => undefined,
  reachesOutside() {},
  discarded() {},
  checks: new ValueChecks(PLAIN_JOINING, { becameText() {}, usedAsFilter() {} }),
};

/**
 * Describes code without running it, or gives `undefined` if the quick path does not support it.
 */
export function outlineOf(code: string, use: Use): Outline | undefined {
  const outline: Outline = {
    isPlainExpression: true,
    idle: false,
    discarded: undefined,
    uses: [],
    holes: [],
    sums: [],
    bits: [],
  };
  return compileQuickly(code, use, new Variables(INERT_HOST), INERT_HOST, outline) && outline;
}

/**
 * Compiles code to closures that give the last statement's value. Unsupported code gives
 * `undefined`.
 */
export function compileQuickly(
  code: string,
  use: Use,
  variables: Variables,
  host: QuickHost,
  outline?: Outline,
): Shape | undefined {
  if (code.length > MAX_LENGTH) return;
  try {
    return new QuickParser(new Lexer(code), use, variables, host, outline).program();
  } catch (error) {
    if (error !== UNSUPPORTED) throw error;
  }
}
