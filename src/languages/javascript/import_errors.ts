/**
 * Makes the error that Deno would give for a failed `import()`, so that the user's code can tell
 * why the import failed.
 */
import { Fault } from "../../base/fault.ts";

const NOT_FOUND = "ERR_MODULE_NOT_FOUND";

/**
 * For each error that {@link asDenoError} has made, the original fault, with its place and hint.
 */
export const faultsBehind: WeakMap<Error, Fault> = new WeakMap();

/**
 * Turns a fault into Deno's error for bad syntax or a missing module. `isRunning` says that the
 * modules had begun to run. A fault may then come from their own code, so it is converted only if
 * its cause shows one of those two failures.
 */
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
