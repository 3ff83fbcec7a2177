/** The errors and warnings that Mucgly's own code throws, before they are given a position. */
import type { Location } from "./source_text.ts";

export interface FaultDetails {
  /** What the user could do about the problem. */
  hint?: string;
  /** Where the problem is. By default, that is the macro that is running. */
  location?: Location;
  cause?: unknown;
}

/** An error with a message for the user. The engine adds the position, and makes a `MucglyError`. */
export class Fault extends Error {
  readonly hint?: string;
  readonly location?: Location;

  constructor(message: string, { hint, location, cause }: FaultDetails = {}) {
    super(message, cause === undefined ? undefined : { cause });
    this.hint = hint;
    this.location = location;
  }
}

/**
 * A warning that a template is valid, but probably not what its author meant. Each `kind` is
 * reported once for each file.
 */
export class Slip extends Fault {
  /** True if this is reported as an error, as some slips are under the strict rules. */
  readonly fatal: boolean;

  constructor(readonly kind: string, message: string, details: FaultDetails & { fatal?: boolean }) {
    super(message, details);
    this.fatal = details.fatal === true;
  }
}

/** Gives the message of any thrown value, whether or not it is an `Error`. */
export function messageOf(thrown: unknown): string {
  if (thrown instanceof Error) return thrown.message;
  return typeof thrown === "string" ? thrown : Deno.inspect(thrown, { breakLength: Infinity });
}
