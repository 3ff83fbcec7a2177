/** The exit statuses of the command, and the error for wrong usage. */
import { Fault } from "../base/fault.ts";

/** The exit status for each way in which a run can end. */
export const Status = { done: 0, error: 1, usage: 2, stale: 3 } as const;

/** The command line is wrong. */
export class UsageError extends Fault {}

/** Runs a check of what the user has typed, and reports its failure as wrong usage. */
export function asUsage(check: () => unknown): void {
  try {
    check();
  } catch (error) {
    throw error instanceof Fault ? new UsageError(error.message, { hint: error.hint }) : error;
  }
}
