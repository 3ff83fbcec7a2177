/**
 * Finds unusual spaces, such as a no-break space, where a plain one was meant. YAML treats them as
 * letters, so they would silently change the structure or a value.
 */
import type { Fault } from "../base/fault.ts";
import type { SourceText } from "../base/source_text.ts";
import { badData, describeLookalike, ODD_SPACE } from "./problems.ts";
import type { ParseOptions } from "./reading.ts";

/** Matches the text before an unusual space that is used as an indent, or after `-` or `key:`. */
const MISTAKEN = `(?:-|[^\\s:#]+(?: [^\\s:]+)?:)?(?=${ODD_SPACE.source})`;
const IN_SCALAR = new RegExp(`^${MISTAKEN}`);
const IN_LINE = new RegExp(`^ *(?:- +)*${MISTAKEN}`);

/** Matches a paragraph of Chinese or Japanese prose, which rightly opens with a wide space. */
const PARAGRAPH = /^\u3000+[^\s#-][^:]*$/;

/** How many lines above a syntax error are searched for an unusual space that caused it. */
const REACH = 4;

/**
 * Returns a function that checks a scalar without quotes, or `undefined` if the file has no unusual
 * space.
 */
export function spaceCheck(
  source: SourceText,
  options: ParseOptions,
): ((text: string, start: number) => void) | undefined {
  if (!ODD_SPACE.test(source.text)) return;
  let warned = false;
  return (text, start) => {
    const mistaken = IN_SCALAR.exec(text)?.[0].length;
    const isParagraph = PARAGRAPH.test(text) && source.text[start + text.length] !== ":";
    if (mistaken !== undefined && !isParagraph && startsLine(source.text, start)) {
      throw refuseSpace(source, start + mistaken);
    }
    const edge = ODD_SPACE.exec(text.slice(0, 1) + text.slice(-1))?.[0];
    if (edge === undefined || warned) return;
    warned = true;
    options.warn(`This text starts or ends with ${describeLookalike(edge)}`, {
      location: source.locate(start),
      hint: "remove it, or put the text in quotes",
    });
  };
}

/** Returns an error about an unusual space, if one explains the parser's error at `offset`. */
export function spaceBefore(source: SourceText, offset: number): Fault | undefined {
  const { text } = source;
  for (let lines = 0; lines < REACH && offset > 0; lines++) {
    const start = text.lastIndexOf("\n", offset - 1) + 1;
    const mistaken = IN_LINE.exec(text.slice(start, start + 1000))?.[0].length;
    if (mistaken !== undefined) return refuseSpace(source, start + mistaken);
    offset = start - 1;
  }
}

function startsLine(text: string, offset: number): boolean {
  do offset--; while (text[offset] === " " || text[offset] === "-");
  return offset < 0 || text[offset] === "\n" || text[offset] === "\r";
}

function refuseSpace(source: SourceText, offset: number): Fault {
  const hint = "replace it with a space, or put the text in quotes";
  return badData(source, offset, `this is ${describeLookalike(source.text[offset]!)}`, hint);
}
