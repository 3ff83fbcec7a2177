/** A failed `import()` is rejected with the error that Deno would give, so that code can tell why. */
import { Fault } from "../../base/fault.ts";

const NOT_FOUND = "ERR_MODULE_NOT_FOUND";

/** The fault that each such error stands for. It has the place and the hint. */
export const faultsBehind: WeakMap<Error, Fault> = new WeakMap();

/** With `isRunning`, the modules had begun to run, and so the failure may be of their own making. */
export function asDenoError(error: unknown, isRunning: boolean): unknown {
  if (!(error instanceof Fault)) return error;
  const { message, cause } = error;
  const isSyntax = cause instanceof SyntaxError;
  if (isRunning && !isSyntax && Object(cause).code !== NOT_FOUND) return error;
  const standIn = isSyntax
    ? new SyntaxError(message)
    : Object.assign(new TypeError(message), { code: NOT_FOUND });
  faultsBehind.set(standIn, error);
  return standIn;
}
