/**
 * Defines a finding, which is an error, warning or note of the checker, and the places that it
 * points to.
 */
import { Fault, Slip } from "../base/fault.ts";
import type { Step } from "../base/mucgly_error.ts";
import type { Location, SourceText } from "../base/source_text.ts";

/** How serious a finding is. A note tells the user what could not be checked. */
export type Severity = "error" | "warning" | "note";

export interface Finding {
  readonly severity: Severity;
  readonly message: string;
  readonly hint?: string;
  readonly location?: Location;
  /** The length of the text that the finding concerns, in UTF-16 units, if that is known. */
  readonly length?: number;
  /** The includes that led to the finding's file, innermost first. */
  readonly chain: readonly Step[];
  /** The kind of slip, if the finding is one. */
  readonly slip?: string;
}

/** A file, with the includes through which it was reached. */
export interface Origin {
  readonly source: SourceText;
  readonly chain: readonly Step[];
}

/** A stretch of a file. */
export interface Place extends Origin {
  readonly start: number;
  readonly end: number;
}

/** Returns the place of a token. If the token has no `end`, the place is empty. */
export function placeIn(
  origin: Origin,
  { start, end = start }: { start: number; end?: number },
): Place {
  return { ...origin, start, end };
}

export function findingAt(
  { source, start, end, chain }: Place,
  severity: Severity,
  message: string,
  hint?: string,
): Finding {
  return { severity, message, hint, location: source.locate(start), length: end - start, chain };
}

/**
 * Turns a `Fault` into a finding, and rethrows any other value. `place` is used if the fault has no
 * position of its own.
 */
export function findingOf(fault: unknown, place?: Place): Finding {
  if (!(fault instanceof Fault)) throw fault;
  const { message, hint, location } = fault;
  const severity = fault instanceof Slip && !fault.fatal ? "warning" : "error";
  const finding = location || !place
    ? { severity, message, hint, location, chain: place?.chain ?? [] } as const
    : findingAt(place, severity, message, hint);
  return fault instanceof Slip ? { ...finding, slip: fault.kind } : finding;
}

/** Returns the origin of a file that is included, sourced or imported at `place`. */
export function reachedFrom(place: Place | undefined, source: SourceText): Origin {
  if (!place) return { source, chain: [] };
  const { file, line, column } = place.source.locate(place.start);
  return { source, chain: [{ how: "included", file, line, column }, ...place.chain] };
}

/** Sorts findings file by file, and within a file in the order of the text. */
export function inOrder(findings: readonly Finding[]): Finding[] {
  const compare = ({ location: a }: Finding, { location: b }: Finding) =>
    a && b ? a.line - b.line || a.column - b.column : 0;
  return [...Map.groupBy(findings, ({ location }) => location?.file).values()]
    .flatMap((group) => group.sort(compare));
}
