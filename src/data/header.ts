/** Finds the row that names a table's columns, below any title. */
import { Fault } from "../base/fault.ts";
import { startsWithData } from "./headerless.ts";
import type { ParseOptions } from "./reading.ts";
import { isNumeric, type RowShape, SAMPLE_ROWS, shapeOf, type Sheet } from "./sheet.ts";

/** How many rows a title may have. */
const LONGEST_TITLE = 30;

const OPTION = 'the option "header" of Mucgly.load or --data-option';

export const HEADER_HINT = `${OPTION} names the header's row`;

export const NO_HEADER_HINT = `if the table has no header, set ${OPTION} to false`;

/** Returns the index of the header among the sheet's rows, and warns if the choice is doubtful. */
export function headerIndex(sheet: Sheet, { header, warn }: ParseOptions): number {
  const { rows } = sheet;
  if (header === false) return 0;
  if (typeof header === "number") {
    const index = rows.findIndex(({ number }) => number === header);
    if (index >= 0) return index;
    throw new Fault(`Cannot load "${sheet.locate(rows[0]!).file}": its row ${header} is empty`, {
      hint: `${HEADER_HINT}, from 1, with empty rows counted`,
    });
  }
  const shapes = rows.slice(0, SAMPLE_ROWS).map((row) => shapeOf(row, sheet));
  const index = findHeader(shapes);
  if (index > 0) {
    warn(`Skipped a title: the header is taken to be row ${rows[index]!.number}`, {
      location: sheet.locate(rows[0]!),
      hint: `remove the title; or ${HEADER_HINT}`,
    });
  } else if (mayBeTitle(shapes)) {
    warn("This row is read as the header, but looks like a title", {
      location: sheet.locate(rows[0]!),
      hint: `remove it if it is one; or ${HEADER_HINT}`,
    });
    return index;
  }
  const sample = rows.slice(index, index + SAMPLE_ROWS);
  const texts = sample.map(({ cells }) => cells.map((cell) => sheet.textOf(cell).trim()));
  if (header === undefined && startsWithData(texts)) {
    warn("This row is read as the header, but looks like the rows below it", {
      location: sheet.locate(rows[index]!),
      hint: `${NO_HEADER_HINT}; if this is the header, set it to true`,
    });
  }
  return index;
}

/**
 * Returns the index of the first row that has at most a title above it, and whose width suits all
 * later rows.
 */
function findHeader(rows: RowShape[]): number {
  const fits = (at: number) => {
    const { extent } = rows[at]!;
    return rows.every((row, index) => index <= at || row.width >= extent && row.extent <= extent);
  };
  // A title that is centred over the table may have the right width too, but it has just one text.
  const hasEnoughNames = (at: number) => {
    const { texts } = rows[at]!;
    return texts.length > 1 || (rows[at + 1]?.texts.length ?? 0) <= 2;
  };
  const candidates = [...rows.keys()].slice(0, LONGEST_TITLE + 1)
    .filter((at) => at === 0 || isTitled(rows, at));
  // If nothing fits, the error should be about the row that is out of line.
  const index = candidates.find((at) => fits(at) && hasEnoughNames(at)) ??
    candidates.find((at) => rows[at]!.texts.length > 1) ?? 0;
  return isWithinData(rows, index) ? 0 : index;
}

/**
 * Whether a row of one cell is more likely an item of a list, or a note, than a header. It is if
 * more than two lines that are not comments come before it, and the line above it is not empty.
 */
function isWithinData(rows: RowShape[], at: number): boolean {
  const linesAbove = rows.slice(0, at).filter((row) => !isComment(row)).length;
  return linesAbove > 2 && rows[at]!.width === 1 && rows[at]!.number === rows[at - 1]!.number + 1;
}

/**
 * Whether the rows before `at` are clearly a title, rather than a header or data with missing
 * cells.
 */
function isTitled(rows: RowShape[], at: number): boolean {
  const [above, header, next] = [rows[at - 1]!, rows[at]!, rows[at + 1]];
  if (!next || isNumeric(header.texts[0] ?? "")) return false;
  const hasNoNumbers = !header.texts.some(isNumeric);
  return rows.slice(0, at).every((row) => {
    if (isComment(row)) return true;
    if (row.texts.length <= 1) return row.width === 1 || header.extent > 2 || hasNoNumbers;
    const setOff = standsApart(above, header, next) || next.texts.some(isNumeric);
    return hasNoNumbers && (isProse(row, header) || row.extent < header.extent && setOff);
  });
}

/** Whether a first row that fits the table looks like a title, and the second like its header. */
function mayBeTitle([first, second, ...rest]: RowShape[]): boolean {
  if (!first || !second || !rest[0] || second.texts.length < 2) return false;
  return (isComment(first) || isProse(first, second) || standsApart(first, second, rest[0])) &&
    !second.texts.some(isNumeric) && rest.every(({ texts }) => texts.some(isNumeric));
}

function isComment({ texts }: RowShape): boolean {
  return /^(?:#|\/\/)/.test(texts[0] ?? "");
}

/**
 * Whether a row is a sentence that was split at its commas: a space follows each separator, which
 * is not so in the header.
 */
function isProse({ texts }: RowShape, header: RowShape): boolean {
  return texts.slice(1).every((text) => text.startsWith(" ")) &&
    !header.texts.at(-1)?.startsWith(" ");
}

/** Whether there is an empty row above the header, but none below it. */
function standsApart(above: RowShape, header: RowShape, next: RowShape): boolean {
  return header.number > above.number + 1 && next.number === header.number + 1;
}
