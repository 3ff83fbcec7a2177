/** Treats a missing file as an answer rather than as an error. */

/** Gives the result of `action`, or `undefined` if the file that it needs does not exist. */
export function unlessMissing<T>(action: () => T): T | undefined {
  // Deno reports a missing file by throwing, and most of what that costs is the stack trace.
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = 0;
  try {
    return action();
  } catch (error) {
    if (error instanceof Deno.errors.NotFound || error instanceof Deno.errors.NotADirectory) return;
    throw error;
  } finally {
    Error.stackTraceLimit = stackTraceLimit;
  }
}
