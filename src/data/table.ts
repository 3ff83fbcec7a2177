/** From rows of cells to objects, for CSV and workbooks alike. */
import { Fault } from "../base/fault.ts";
import type { Location } from "../base/source_text.ts";
import { paddedColumns } from "./padding.ts";
import { refusal } from "./problems.ts";
import type { ParseOptions } from "./reading.ts";
import { ObjectBuilder } from "./values.ts";

export interface Row {
  readonly cells: string[];
  /** As a spreadsheet would number it. */
  readonly number: number;
}

export interface Sheet {
  /** Those that are not empty. */
  readonly rows: readonly Row[];
  /** Its columns may have been lined up with spaces. */
  readonly padded: boolean;
  textOf(cell: string): string;
  locate(row: Row): Location;
}

/** How many rows are looked at to find a table's shape. */
export const SAMPLE_ROWS = 200;

/** How many rows a title may have. */
const LONGEST_TITLE = 30;

const HEADER_HINT = 'the option "header" of Mucgly.load names the header\'s row';

export function isNumeric(text: string): boolean {
  return /^\s*"?(?:[-+]?\d[\d.,]*|0x[\da-f_]+)"?\s*$/i.test(text);
}

/** Objects of strings that the header names, or arrays if there is no header. */
export function tableOf(sheet: Sheet, options: ParseOptions): unknown[] {
  if (sheet.rows.length === 0) return [];
  const rows = sheet.rows.slice(headerIndex(sheet, options));
  const trimmed = sheet.padded ? paddedColumns(rows) : [];
  const textOf = (cell: string, column: number) =>
    sheet.textOf(trimmed[column] ? cell.trim() : cell);
  if (options.header === false) return rows.map(({ cells }) => cells.map(textOf));

  const header = rows.shift()!;
  const names: (string | undefined)[] = header.cells.map((cell) => sheet.textOf(cell).trim());
  const width = names.findLastIndex(Boolean) + 1;
  const filled = (cell: string | undefined) => !!cell && sheet.textOf(cell).trim() !== "";
  for (const row of rows) {
    const { cells } = row;
    if (cells.length === width) continue;
    if (cells.length > width && !cells.slice(names.length).some(filled)) continue;
    const problem = `this row has ${cells.length} fields, but the header has ${width}`;
    const hint = cells.length === 1 && header !== sheet.rows[0]
      ? "remove it if it is a note; if the file has just one column, start it with the line sep=,"
      : row === rows[0]
      ? `if a title stands above the header, ${HEADER_HINT}`
      : undefined;
    throw refusal(sheet.locate(row), problem, hint);
  }

  const seen = new Set<string>();
  for (const [column, name] of names.entries()) {
    const user = name ? header : rows.find(({ cells }) => filled(cells[column]));
    if (!user) {
      names[column] = undefined;
    } else if (!name && seen.size > 0) {
      const problem = `this row has text in column ${column + 1}, which has no name in the header`;
      throw refusal(sheet.locate(user), problem, `name the column, or see that ${HEADER_HINT}`);
    } else if (seen.size === seen.add(name!).size) {
      throw refusal(sheet.locate(header), `duplicate column "${name}"`);
    }
  }
  warnOfFooter(sheet, rows, seen.size, options);
  return rows.map(({ cells }) => {
    const builder = new ObjectBuilder();
    for (let column = 0; column < width; column++) {
      const name = names[column];
      if (name !== undefined) builder.set(name, textOf(cells[column]!, column));
    }
    return builder.finish();
  });
}

function headerIndex(sheet: Sheet, { header, warn }: ParseOptions): number {
  const { rows } = sheet;
  if (header === false) return 0;
  if (header !== undefined) {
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
  }
  return index;
}

interface Shape {
  readonly number: number;
  readonly width: number;
  /** The width up to the last cell with text. */
  readonly extent: number;
  /** The cells with text. */
  readonly texts: string[];
}

function shapeOf({ cells, number }: Row, sheet: Sheet): Shape {
  const texts = cells.map((cell) => sheet.textOf(cell));
  const filled = (text: string) => text.trim() !== "";
  const extent = texts.findLastIndex(filled) + 1;
  return { number, width: cells.length, extent, texts: texts.filter(filled) };
}

/** The first row that the later ones fit, and that has only a title above it. */
function findHeader(rows: Shape[]): number {
  const fits = (at: number) => {
    const { extent } = rows[at]!;
    return rows.every((row, index) => index <= at || row.width >= extent && row.extent <= extent);
  };
  // A title that is centred over the table fits it too, but leaves columns without a name.
  const names = (at: number) => {
    const { texts } = rows[at]!;
    return texts.length > 1 || (rows[at + 1]?.texts.length ?? 0) <= 2;
  };
  const candidates = [...rows.keys()].slice(0, LONGEST_TITLE + 1)
    .filter((at) => at === 0 || isTitled(rows, at));
  // If nothing fits, the error should be about the row that is out of line.
  return candidates.find((at) => fits(at) && names(at)) ??
    candidates.find((at) => rows[at]!.texts.length > 1) ?? 0;
}

/** Whether the rows before `at` can be told from a header or data that lacks cells. */
function isTitled(rows: Shape[], at: number): boolean {
  const [above, header, next] = [rows[at - 1]!, rows[at]!, rows[at + 1]];
  if (!next || isNumeric(header.texts[0] ?? "")) return false;
  const wordy = !header.texts.some(isNumeric);
  return rows.slice(0, at).every((row) => {
    if (isComment(row)) return true;
    if (row.texts.length <= 1) return row.width === 1 || header.extent > 2 || wordy;
    const setOff = standsApart(above, header, next) || next.texts.some(isNumeric);
    return wordy && (isProse(row, header) || row.extent < header.extent && setOff);
  });
}

/** Whether a first row that fits the table looks like a title, and the second like its header. */
function mayBeTitle([first, second, ...rest]: Shape[]): boolean {
  if (!first || !second || !rest[0] || second.texts.length < 2) return false;
  return (isComment(first) || isProse(first, second) || standsApart(first, second, rest[0])) &&
    !second.texts.some(isNumeric) && rest.every(({ texts }) => texts.some(isNumeric));
}

function isComment({ texts }: Shape): boolean {
  return /^(?:#|\/\/)/.test(texts[0] ?? "");
}

/** A space follows each of its commas, unlike those of the header. */
function isProse({ texts }: Shape, header: Shape): boolean {
  return texts.slice(1).every((text) => text.startsWith(" ")) &&
    !header.texts.at(-1)?.startsWith(" ");
}

/** An empty row lies above the header, but none below it. */
function standsApart(above: Shape, header: Shape, next: Shape): boolean {
  return header.number > above.number + 1 && next.number === header.number + 1;
}

/** A note below a table has the width of a row once a spreadsheet has saved it. */
function warnOfFooter(sheet: Sheet, rows: Row[], columns: number, { warn }: ParseOptions): void {
  const lastFull = rows.findLastIndex((row) => shapeOf(row, sheet).texts.length > 1);
  const [last, note] = [rows[lastFull], rows[lastFull + 1]];
  if (columns < 2 || !last || !note || note.number === last.number + 1) return;
  warn("This row is read as data, but looks like a note below the table", {
    location: sheet.locate(note),
    hint: "remove it, or the empty row above it",
  });
}
