import { Fault } from "../base/fault.ts";

/** Exit statuses. */
export const Status = { done: 0, error: 1, usage: 2, stale: 3 } as const;

/** The command line is wrong. */
export class UsageError extends Fault {}
