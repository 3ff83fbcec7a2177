/** Implements `Mucgly.align` and `Mucgly.wrap`, which lay text out by its width on a screen. */
import defer * as unicode from "./unicode_width.ts";
import { Fault } from "../../base/fault.ts";

const TAB_STOP = 8;

const LINE_ENDING = /(\r\n?|\n)/;

/** Makes a table of each run of adjacent lines that hold `at`. */
export function align(text: string, at: string): string {
  if (at === "" || LINE_ENDING.test(at)) {
    throw new Fault('The option "at" takes text that is not empty, and has no line ending');
  }
  // Lines have the even indexes, and their endings the odd ones.
  const parts = text.split(LINE_ENDING);
  const rows: string[][] = [];
  for (let index = 0; index <= parts.length + 1; index += 2) {
    const cells = cellsOf(parts[index] ?? "", at);
    if (cells) rows.push(cells);
    else {
      const start = index - 2 * rows.length;
      tabulated(rows.splice(0)).forEach((line, row) => parts[start + 2 * row] = line);
    }
  }
  return parts.join("");
}

/**
 * Splits a line into its columns, if it holds `at`. The indentation is never a separator, and stays
 * with the first column.
 */
function cellsOf(line: string, at: string): string[] | undefined {
  const [indentation] = /^[ \t]*/.exec(line)!;
  const cells = line.slice(indentation.length).split(at);
  if (cells.length === 1) return;
  return cells.map((cell, column) => (column === 0 ? indentation : "") + trimmed(cell));
}

function tabulated(rows: readonly string[][]): string[] {
  const widths: number[] = [];
  for (const cells of rows) {
    cells.forEach((cell, column) => widths[column] = Math.max(widths[column] ?? 0, widthOf(cell)));
  }
  const padded = (cell: string, column: number) =>
    cell + " ".repeat(widths[column]! - widthOf(cell));
  return rows.map((cells) => trimmedEnd(cells.map(padded).join(" ")));
}

/**
 * Fills each paragraph. A word that is too long gets a line of its own. Lines get the text's first
 * line ending, or `lineEnding` if the text has none.
 */
export function wrap(text: string, width: unknown, prefix: string, lineEnding: string): string {
  if (typeof width !== "number" || !(width >= 1)) {
    throw new Fault('The option "width" takes a number of at least 1');
  }
  if (text === "") return "";
  const ending = LINE_ENDING.exec(text)?.[0] ?? lineEnding;
  const room = width - widthOf(prefix);
  const given = text.split(/\r\n?|\n/);
  const endsLine = given.at(-1) === "";
  const lines: string[] = [];
  // The width that the last line has taken so far, or `undefined` between paragraphs.
  let used: number | undefined;
  for (const line of endsLine ? given.slice(0, -1) : given) {
    const words = line.match(/[^ \t]+/g) ?? [];
    if (words.length === 0) {
      lines.push("");
      used = undefined;
    }
    for (const word of words) {
      const size = widthOf(word);
      const fits = used !== undefined && used + 1 + size <= room;
      lines.push(fits ? `${lines.pop()} ${word}` : word);
      used = fits ? used! + 1 + size : size;
    }
  }
  return lines.map((line) => trimmedEnd(prefix + line)).join(ending) + (endsLine ? ending : "");
}

/** Returns how many columns the text takes at the start of a line. */
function widthOf(text: string): number {
  if (!/[^ -~]/.test(text)) return text.length;
  return text.split("\t").map((part) => /[^ -~]/.test(part) ? unicode.widthOf(part) : part.length)
    .reduce((column, width) => column - column % TAB_STOP + TAB_STOP + width);
}

/** Removes spaces and tabs at both ends. Unlike `trim`, it keeps a no-break space. */
function trimmed(text: string): string {
  return trimmedEnd(text.replace(/^[ \t]+/, ""));
}

function trimmedEnd(text: string): string {
  return text.replace(/(?<![ \t])[ \t]+$/, "");
}
