/**
 * Runs the YAML parser and returns its events. Control characters and lines with too little indent
 * are mended first: YAML forbids them, but people type them and other parsers accept them.
 */
import { SourceText } from "../base/source_text.ts";
import {
  type Event as YamlEvent,
  EVENT_ID,
  parseEvents,
  SCALAR_STYLE,
  YAMLException,
} from "npm:js-yaml@5.6.0";
import { badData, badSyntax, MAX_NESTING, TOO_DEEP } from "./problems.ts";
import { spaceBefore } from "./yaml_spaces.ts";

export interface Parsed {
  readonly events: YamlEvent[];
  /**
   * The text that the events' offsets refer to. It is the file, perhaps with some lines indented
   * further.
   */
  readonly text: string;
}

/**
 * Matches the control characters that the parser refuses. Each is replaced by a letter for the
 * parser, and values are still read from the original text.
 */
// deno-lint-ignore no-control-regex
const CONTROL = /[\x01-\x08\v\f\x0e-\x1f\x7f-\x84\x86-\x9f\ufffe\uffff]/g;

/**
 * Matches the spaces before a closing bracket that starts a line, unless that may be the first line
 * of a block scalar.
 */
const BEFORE_BRACKET = /^ *(?=[\]}])(?<![|>][-+\d]*\s+)/gm;

/** The parser's message for a line within brackets or quotes that is not deeper than its key. */
const TOO_LITTLE_INDENT = "deficient indentation";

/** How many characters {@link withLinesIndented} may parse in all, over its repeated attempts. */
const MAX_REPARSED = 10_000_000;

export function eventsOf(source: SourceText): Parsed {
  let parsed = tryParse(source.text);
  if ("reason" in parsed && /[\]}]/.test(parsed.text.charAt(parsed.at))) {
    parsed = withBracketsIndented(source.text);
  }
  if ("events" in parsed) return parsed;
  const { text, at, reason } = parsed;
  const mended = reason === TOO_LITTLE_INDENT ? withLinesIndented(source.text) : undefined;
  if (mended) return mended;
  const shown = new SourceText(source.file, text);
  if (reason.includes("maxDepth")) throw badData(shown, at, TOO_DEEP);
  const hint = reason === TOO_LITTLE_INDENT
    ? "close the bracket or quote above this line, or indent the line further"
    : undefined;
  throw spaceBefore(shown, at) ?? badSyntax(shown, at, reason, hint);
}

interface Failure {
  readonly text: string;
  readonly at: number;
  readonly reason: string;
}

function tryParse(text: string): Parsed | Failure {
  try {
    // The parser counts more levels than Mucgly does. Its limit only has to prevent a stack
    // overflow.
    const events = parseEvents(text.replace(CONTROL, "\xff"), { maxDepth: MAX_NESTING + 10 });
    return { events, text };
  } catch (error) {
    if (!(error instanceof YAMLException)) throw error;
    return { text, at: error.mark?.position ?? 0, reason: error.reason };
  }
}

/**
 * Adds a space before each closing bracket that starts a line, except within block scalars, and
 * parses the result. People close `key: [` with a bracket right below the key, as in JSON, but YAML
 * wants the bracket further in.
 */
function withBracketsIndented(text: string): Parsed | Failure {
  const parsed = tryParse(text.replace(BEFORE_BRACKET, "$& "));
  if ("reason" in parsed) return parsed;
  const blocks = parsed.events.filter((event) => event.type === EVENT_ID.SCALAR)
    .filter(({ style }) => style >= SCALAR_STYLE.LITERAL_BLOCK);
  let [added, next] = [0, 0];
  const mended = text.replace(BEFORE_BRACKET, (blanks, offset) => {
    const at = offset + added++;
    while (next < blocks.length && blocks[next]!.valueEnd <= at) next++;
    return at >= (blocks[next]?.valueStart ?? Infinity) ? blanks : `${blanks} `;
  });
  return mended === parsed.text ? parsed : tryParse(mended);
}

/**
 * Indents each line that the parser finds too shallow, and parses again. That changes no value,
 * because an indent means nothing within brackets and quotes. Returns `undefined` if it does not
 * help.
 */
function withLinesIndented(text: string): Parsed | undefined {
  let deepest = 0;
  for (const [indent] of text.matchAll(/^ *(?:[-?:] +)*/gm)) {
    deepest = Math.max(deepest, indent.length);
  }
  for (let reparsed = 0, last = -1; (reparsed += text.length + deepest) < MAX_REPARSED;) {
    const parsed = tryParse(text);
    if ("events" in parsed) return parsed;
    const start = text.lastIndexOf("\n", parsed.at) + 1;
    if (
      parsed.reason !== TOO_LITTLE_INDENT || start === last || !/[ \]}]/.test(text.charAt(start))
    ) return;
    text = text.slice(0, start) + " ".repeat(deepest + 1) + text.slice(start);
    last = start;
  }
}
