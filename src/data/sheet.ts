/** Declares the rows of cells that a CSV file or a workbook gives, before they become a table. */
import type { Location } from "../base/source_text.ts";

export interface Row {
  readonly cells: string[];
  /**
   * The cells as they were before merged ranges were filled. The header is searched for in these,
   * so that a merged title still has just one text.
   */
  unfilled?: string[];
  /** The row's number, as a spreadsheet would count. */
  readonly number: number;
}

export interface Sheet {
  /** The rows that are not empty. */
  readonly rows: readonly Row[];
  /** Whether the columns may have been lined up with spaces. */
  readonly padded: boolean;
  /** Returns the text of a cell, which for CSV means without its quotes. */
  textOf(cell: string): string;
  locate(row: Row): Location;
}

/** How many rows are looked at to find a table's shape. */
export const SAMPLE_ROWS = 200;

export function isNumeric(text: string): boolean {
  return /^\s*"?(?:[-+]?\d[\d.,]*|0x[\da-f_]+)"?\s*$/i.test(text);
}

/** The features of a row by which a title or a note is told from the table itself. */
export interface RowShape {
  readonly number: number;
  readonly width: number;
  /** The width up to the last cell with text. */
  readonly extent: number;
  /** The cells with text. */
  readonly texts: string[];
}

export function shapeOf({ cells, unfilled = cells, number }: Row, sheet: Sheet): RowShape {
  const texts = unfilled.map((cell) => sheet.textOf(cell));
  const filled = (text: string) => text.trim() !== "";
  const extent = texts.findLastIndex(filled) + 1;
  return { number, width: cells.length, extent, texts: texts.filter(filled) };
}
