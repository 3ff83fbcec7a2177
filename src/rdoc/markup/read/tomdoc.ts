/** TomDoc is a convention for comments, and each of its parts has a spelling in RDoc. */
import type { Line } from "./lines.ts";

/** The first word of a comment, if it says who may use what the comment describes. */
export const STATUS = /^(Public|Internal|Deprecated):\s+/;

const ARGUMENT = /^(\S+)\s+- +(?=\S)/;
const TITLE = /^(?:Examples?|Signature)\s*$/;
const OUTCOME = /^(?:Returns|Raises)\b/;

/** The lines of RDoc that say what `lines` of TomDoc do. */
export function tomdocToRdoc(lines: readonly Line[]): Line[] {
  const out: Line[] = [];
  /** The indentation of each argument that is open: options stand further in than their hash. */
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
