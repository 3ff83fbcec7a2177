import type { Location } from "./source_text.ts";

export interface FaultDetails {
  /** A likely mend. */
  hint?: string;
  /** Where it happened, if that is not simply the running macro. */
  location?: Location;
  cause?: unknown;
}

/** A failure in the user's words. The engine adds the position and makes it a `MucglyError`. */
export class Fault extends Error {
  readonly hint?: string;
  readonly location?: Location;

  constructor(message: string, { hint, location, cause }: FaultDetails = {}) {
    super(message, cause === undefined ? undefined : { cause });
    this.hint = hint;
    this.location = location;
  }
}

/** What is valid, but hardly what was meant. It is a warning, once for each file and `kind`. */
export class Slip extends Fault {
  /** It is an error, as under the strict rules. */
  readonly fatal: boolean;

  constructor(readonly kind: string, message: string, details: FaultDetails & { fatal?: boolean }) {
    super(message, details);
    this.fatal = details.fatal === true;
  }
}

/** The message of anything that can be thrown. */
export function messageOf(thrown: unknown): string {
  if (thrown instanceof Error) return thrown.message;
  return typeof thrown === "string" ? thrown : Deno.inspect(thrown, { breakLength: Infinity });
}
