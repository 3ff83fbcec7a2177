import { Fault } from "../base/fault.ts";

/** Exit statuses. */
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
