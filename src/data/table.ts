/** Turns rows of cells into objects, for CSV files and workbooks alike. */
import { HEADER_HINT, headerIndex, NO_HEADER_HINT } from "./header.ts";
import { paddedColumns } from "./padding.ts";
import { badDataAt } from "./problems.ts";
import type { ParseOptions } from "./reading.ts";
import { type Row, shapeOf, type Sheet } from "./sheet.ts";
import { ObjectBuilder } from "./values.ts";

/**
 * Returns an object of strings for each row, with keys from the header. With `header: false`, it
 * returns arrays.
 */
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
    let hint: string | undefined;
    if (cells.length === 1 && header !== sheet.rows[0]) {
      hint = "remove it if it is a note; if the file has just one column, put its cells in quotes";
    } else if (row === rows[0]) {
      hint = `if a title stands above the header, ${HEADER_HINT}`;
    } else if (width === 1) {
      hint = `if this row is one cell, put it in quotes; if it is part of a title, ${HEADER_HINT}`;
    }
    throw badDataAt(sheet.locate(row), problem, hint);
  }

  const seen = new Set<string>();
  // A column with no name and no text is dropped. Only the first column that is kept may have text
  // without a name.
  for (const [column, name] of names.entries()) {
    const rowWithText = name ? header : rows.find(({ cells }) => filled(cells[column]));
    if (!rowWithText) {
      names[column] = undefined;
    } else if (!name && seen.size > 0) {
      const problem = `this row has text in column ${column + 1}, which has no name in the header`;
      throw badDataAt(
        sheet.locate(rowWithText),
        problem,
        `name the column, or see that ${HEADER_HINT}`,
      );
    } else if (seen.has(name!)) {
      throw badDataAt(sheet.locate(header), `duplicate column "${name}"`, NO_HEADER_HINT);
    } else {
      seen.add(name!);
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

/**
 * Warns of single cells below an empty row at the table's end. They are probably a note, which a
 * spreadsheet has padded to the width of a row.
 */
function warnOfFooter(sheet: Sheet, rows: Row[], columns: number, { warn }: ParseOptions): void {
  const lastFull = rows.findLastIndex((row) => shapeOf(row, sheet).texts.length > 1);
  const [last, note] = [rows[lastFull], rows[lastFull + 1]];
  if (columns < 2 || !last || !note || note.number === last.number + 1) return;
  warn("This row is read as data, but looks like a note below the table", {
    location: sheet.locate(note),
    hint: "remove it, or the empty row above it",
  });
}
