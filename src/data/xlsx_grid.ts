/** Lays the cells of a sheet out as a grid of text, and applies its merged ranges. */
import { Fault } from "../base/fault.ts";
import type { Row } from "./sheet.ts";

/** The limit on a sheet's size: its rows with text, times its columns up to the last with text. */
const MAX_CELLS = 10_000_000;

/** A block of merged cells. Rows and columns count from 1, and the last ones are included. */
interface Range {
  readonly top: number;
  readonly left: number;
  readonly bottom: number;
  readonly right: number;
}

export function checkSize(cells: number): void {
  if (cells <= MAX_CELLS) return;
  throw new Fault(`its sheet has more than ${MAX_CELLS / 1e6} million cells`);
}

/** Returns the column of a reference such as `AB12`, counted from 1. */
export function columnOf(reference: string): number {
  let column = 0;
  for (let at = 0; reference.charCodeAt(at) >= 0x41; at++) {
    column = column * 26 + (reference.charCodeAt(at) & 31);
  }
  return column;
}

/** Puts text in a row's cell. Columns count from 1. */
export function setCell({ cells }: Row, column: number, text: string): void {
  while (cells.length < column - 1) cells.push("");
  cells[column - 1] = text;
}

export function hasText({ cells }: Row): boolean {
  return cells.some((text) => text.trim() !== "");
}

/**
 * Returns the rows as a spreadsheet shows them, all of one width. `merges` are references such as
 * `A2:B3`.
 */
export function gridOf(stored: Row[], merges: readonly string[], fill: boolean): Row[] {
  const ranges = merges.flatMap((reference) => rangeOf(reference) ?? []);
  let rows = ranges.length > 0 ? withoutCovered(stored, ranges) : stored;
  if (fill) rows = filled(rows, ranges);
  const width = rows.reduce((most, { cells }) => Math.max(most, cells.length), 0);
  checkSize(width * rows.length);
  for (const { cells } of rows) while (cells.length < width) cells.push("");
  return rows;
}

function rangeOf(reference: string): Range | undefined {
  const corners = /^([A-Z]+)(\d+):([A-Z]+)(\d+)$/i.exec(reference.replaceAll("$", ""));
  if (!corners) return;
  const [, left, top, right, bottom] = corners;
  return { top: +top!, left: columnOf(left!), bottom: +bottom!, right: columnOf(right!) };
}

/**
 * Empties every cell of a range but its first. A file may keep the text that those cells had before
 * they were merged, though no program shows it.
 */
function withoutCovered(stored: Row[], ranges: readonly Range[]): Row[] {
  const rows = stored.toSorted((a, b) => a.number - b.number);
  // The cells that are visited count towards the size limit, because ranges that overlap would
  // cover the same cells again and again.
  let visited = 0;
  for (const { top, left, bottom, right } of ranges) {
    for (let at = firstFrom(rows, top); at < rows.length && rows[at]!.number <= bottom; at++) {
      const { cells, number } = rows[at]!;
      checkSize(visited += Math.max(1, Math.min(right, cells.length) - left + 1));
      cells.fill("", number === top ? left : left - 1, right);
    }
  }
  for (const { cells } of rows) while (cells.at(-1) === "") cells.pop();
  return rows.filter(hasText);
}

/** Copies the text of each range's first cell to its other cells. Missing rows are added. */
function filled(rows: Row[], ranges: readonly Range[]): Row[] {
  const byNumber = new Map(rows.map((row) => [row.number, row]));
  let [visited, width] = [0, 0];
  for (const { top, left, bottom, right } of ranges) {
    const text = byNumber.get(top)?.cells[left - 1];
    if (!text?.trim() || bottom < top || right < left) continue;
    checkSize(visited += (bottom - top + 1) * (right - left + 1));
    width = Math.max(width, right);
    for (let number = top; number <= bottom; number++) {
      const row = byNumber.get(number) ?? { cells: [], number };
      checkSize(width * byNumber.set(number, row).size);
      row.unfilled ??= [...row.cells];
      for (let column = left; column <= right; column++) setCell(row, column, text);
    }
  }
  return [...byNumber.values()].sort((a, b) => a.number - b.number);
}

/** Returns the index of the first row whose number is `number` or more. The rows must be sorted. */
function firstFrom(rows: readonly Row[], number: number): number {
  let [low, high] = [0, rows.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (rows[middle]!.number < number) low = middle + 1;
    else high = middle;
  }
  return low;
}
