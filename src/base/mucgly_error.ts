/** The error that users of the library catch, and that the command line prints. */
import type { Location, Position } from "./source_text.ts";

/** An include or a function call that led to an error. */
export interface Step extends Position {
  /** What happened at this position. */
  readonly how: "included" | "called";
}

/** What a `MucglyError` is made from. */
export interface ErrorDetails {
  /** Where the error happened. */
  location?: Location;
  /** What the user could do about the error. */
  hint?: string;
  /** The includes and calls that led to the error, innermost first. */
  chain?: readonly Step[];
  /** The value that was originally thrown. */
  cause?: unknown;
}

/**
 * Why an expansion failed, and where. Warnings have the same shape.
 *
 * @example
 * ```ts
 * import { expand, MucglyError } from "@mucgly/cli";
 * import assert from "node:assert/strict";
 *
 * const error = await expand("one\n-<.missing>-").catch((error) => error);
 * assert(error instanceof MucglyError);
 * assert.equal(error.message, "<TEXT>:2:4: missing is not defined");
 * assert.deepEqual([error.line, error.column], [2, 4]);
 * ```
 */
export class MucglyError extends Error {
  /** Always `"MucglyError"`. */
  override readonly name: string = "MucglyError";
  /** The message without its position. */
  readonly reason: string;
  /** The file, unless the failure has no place in one (a missing input, say). */
  readonly file?: string;
  /** The line, from 1. */
  readonly line?: number;
  /** The column, from 1. */
  readonly column?: number;
  /** The source line, split at the column. */
  readonly excerpt?: readonly [before: string, after: string];
  /** What the user could do about the error. */
  readonly hint?: string;
  /** The includes and calls that led here, innermost first. */
  readonly chain: readonly Step[];

  /** Only Mucgly creates these errors. Programs catch them. */
  constructor(reason: string, { location, hint, chain = [], cause }: ErrorDetails = {}) {
    super(location ? `${formatPosition(location)}: ${reason}` : reason, { cause });
    this.reason = reason;
    this.file = location?.file;
    this.line = location?.line;
    this.column = location?.column;
    this.excerpt = location && [location.before, location.after];
    this.hint = hint;
    this.chain = chain;
  }
}

export function formatPosition({ file, line, column }: Partial<Position>): string {
  return `${file}:${line}:${column}`;
}
