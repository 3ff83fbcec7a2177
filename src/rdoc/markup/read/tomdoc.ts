/** Translates TomDoc, a convention for comments, into RDoc. */
import type { Line } from "./lines.ts";

/** Matches a comment's first word, if that says who may use the method or class. */
export const STATUS = /^(Public|Internal|Deprecated):\s+/;

const ARGUMENT = /^(\S+)\s+- +(?=\S)/;
const TITLE = /^(?:Examples?|Signature)\s*$/;
const OUTCOME = /^(?:Returns|Raises)\b/;

/** Returns lines of RDoc that mean the same as `lines` of TomDoc. */
export function tomdocToRdoc(lines: readonly Line[]): Line[] {
  const out: Line[] = [];
  /** The indentation of each enclosing argument. The options of a hash are indented below it. */
  let open: number[] = [];
  let inOutcome = false;
  let hasReturns = false;
  const add = (line: Line, indent: number, text: string) => out.push({ ...line, indent, text });
  const first = lines.find(({ text }) => text);
  for (const line of lines) {
    const { indent } = line;
    const text = line === first ? line.text.replace(STATUS, "") : line.text;
    const startsBlock = !out.at(-1)?.text;
    const argument = open.length > 0 || (indent === 0 && startsBlock) ? ARGUMENT.exec(text) : null;
    if (text === "") {
      [open, inOutcome] = [[], false];
      out.push(line);
    } else if (argument) {
      open = [...open.filter((outer) => outer < indent), indent];
      add(line, 2 * (open.length - 1), `${argument[1]}::`);
      add(line, 2 * open.length, text.slice(argument[0].length));
    } else if (indent > 0) {
      add(line, open.length > 0 ? 2 * open.length : inOutcome ? 0 : indent, text);
    } else if (TITLE.test(text)) {
      add(line, 0, `=== ${text}`);
    } else {
      open = [];
      if (OUTCOME.test(text)) {
        if (!startsBlock) add(line, 0, "");
        if (!hasReturns && text.startsWith("Returns")) {
          add(line, 0, "=== Returns");
          add(line, 0, "");
          hasReturns = true;
        }
        inOutcome = true;
      }
      add(line, 0, text);
    }
  }
  return out;
}
