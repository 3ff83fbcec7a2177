/** Tracks the position at the end of an output, for `olinenumber` and the `|` prefix. */
import { countOf } from "../../base/count.ts";

/** Where the next character will land. */
export interface Cursor {
  readonly line: number;
  /** The white space that the line starts with. */
  readonly lead: string;
  /** Whether the line holds nothing else yet. */
  readonly blank: boolean;
  /** The text of the line so far. It is exact only up to the length {@link WIDEST}. */
  readonly text: string;
}

export const START: Cursor = { line: 1, lead: "", blank: true, text: "" };

/** No macro is aligned beyond this column. */
export const WIDEST = 64 * 1024;

/** Returns the cursor after `text` has been written at `cursor`. */
export function advance(cursor: Cursor, text: string): Cursor {
  const lines = countOf("\n", text);
  if (text.endsWith("\n")) return { line: cursor.line + lines, lead: "", blank: true, text: "" };
  const line = lines === 0 ? cursor : START;
  const tail = lines === 0 ? text : text.slice(text.lastIndexOf("\n") + 1);
  const lead = line.blank ? /^[ \t]*/.exec(tail)![0] : "";
  const whole = line.text + tail;
  return {
    line: cursor.line + lines,
    lead: line.lead + lead,
    blank: line.blank && lead.length === tail.length,
    text: whole.length > 2 * WIDEST ? whole.slice(-WIDEST - 1) : whole,
  };
}
