/** The exit statuses of the command, and the error for wrong usage. */
import { Fault } from "../base/fault.ts";

/** The exit status for each way in which a run can end. */
export const Status = { done: 0, error: 1, usage: 2, stale: 3 } as const;

/** The error for a wrong command line. */
export class UsageError extends Fault {}

/** Runs a check of what the user has typed, and reports its failure as wrong usage. */
export function asUsage<T>(check: () => T): T {
  try {
    return check();
  } catch (error) {
    throw error instanceof Fault ? new UsageError(error.message, { hint: error.hint }) : error;
  }
}
