/** Makes the errors for data that cannot be read, with hints about common causes. */
import { Fault } from "../base/fault.ts";
import type { Location, SourceText } from "../base/source_text.ts";

/** How many lists and objects may lie within each other. */
export const MAX_NESTING = 1000;

export const TOO_DEEP = `it is nested more than ${MAX_NESTING} levels deep`;

/**
 * Matches the unusual spaces that come with text from web pages and word processors. No data format
 * treats them as white space.
 */
export const ODD_SPACE = /[\u00a0\u2000-\u200b\u202f\u2060\u3000\ufeff]/;

const LOOKALIKE = new RegExp(`${ODD_SPACE.source}|[\u2018\u2019\u201c-\u201e]`);

const FENCE = "```";
const FENCE_HINT = `remove the lines of ${FENCE}, which belong to Markdown`;

/** Makes the error for a problem at a location. */
export function badDataAt(location: Location, problem: string, hint?: string): Fault {
  const reason = problem.replace(/^[A-Z](?![A-Z])/, (initial) => initial.toLowerCase());
  if ((location.before + location.after).startsWith(FENCE)) hint = FENCE_HINT;
  return new Fault(`Cannot load this data: ${reason}`, { location, hint });
}

/** Makes the error for a problem at an offset of the source. */
export function badData(source: SourceText, offset: number, problem: string, hint?: string): Fault {
  if (source.text.startsWith(FENCE)) hint = FENCE_HINT;
  return badDataAt(source.locate(Math.min(offset, source.text.length)), problem, hint);
}

/**
 * Works like {@link badData}, for a syntax error. If the line has a curly quote or an unusual
 * space, the hint names it.
 */
export function badSyntax(
  source: SourceText,
  offset: number,
  problem: string,
  hint?: string,
): Fault {
  const { before, after } = source.locate(Math.min(offset, source.text.length));
  const odd = LOOKALIKE.exec(after.slice(0, 1) + before + after)?.[0];
  return badData(
    source,
    offset,
    problem,
    hint ?? (odd && `this line has ${describeLookalike(odd)}`),
  );
}

/** Names a curly quote or an unusual space, for a message. */
export function describeLookalike(lookalike: string): string {
  const code = lookalike.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0");
  const [kind, plain] = !ODD_SPACE.test(lookalike)
    ? ["a curly quote", "quote"]
    : [/[\u00a0\u202f]/.test(lookalike) ? "a no-break space" : "an unusual space", "space"];
  return `${kind} (U+${code}), which is not read as a plain ${plain}`;
}
