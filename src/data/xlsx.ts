/**
 * Reads one sheet of a workbook as a table of text. In messages, a row's number stands for the line
 * number.
 */
import { Fault } from "../base/fault.ts";
import type { Location } from "../base/source_text.ts";
import { quietly } from "../files/os.ts";
import { badDataAt } from "./problems.ts";
import type { ParseOptions } from "./reading.ts";
import type { Row } from "./sheet.ts";
import { tableOf } from "./table.ts";
import { type SheetEntry, Workbook } from "./workbook.ts";
import { gridOf } from "./xlsx_grid.ts";
import { readSheet } from "./xlsx_sheet.ts";

/** How many sheets are searched for text if the default one is empty. */
const MOST_SEARCHED = 32;

const CALCULATE_HINT = "open the workbook in a spreadsheet program, recalculate it, and save it";

export function unpack(file: string, bytes: Uint8Array, options: ParseOptions): unknown {
  const locate = ({ number, cells }: Row): Location => {
    const after = cells.slice(0, 20).join(" | ").replace(/\s+/g, " ").slice(0, 120);
    return { file, line: number, column: 1, before: "", after };
  };
  let rows: Row[];
  try {
    rows = rowsOf(new Workbook(bytes), options, locate);
  } catch (error) {
    if (!(error instanceof Fault) || error.location) throw error;
    throw new Fault(`Cannot load "${file}": ${error.message}`, { hint: error.hint });
  }
  return tableOf({ rows, locate, textOf: (cell) => cell, padded: false }, options);
}

function rowsOf(workbook: Workbook, options: ParseOptions, locate: (row: Row) => Location): Row[] {
  const sheet = chosenSheet(workbook, options.sheet);
  const { rows, merges, withoutResult, uncalculated } = readSheet(workbook, sheet.part);
  if (withoutResult) {
    const problem = `the formula in column ${withoutResult.column} has no stored result`;
    throw badDataAt(locate(withoutResult.row), problem, CALCULATE_HINT);
  }
  if (uncalculated) {
    const { row, column } = uncalculated;
    const result = JSON.stringify(row.cells[column - 1] ?? "");
    options.warn(
      `This workbook's formulas were never calculated: the one in column ${column} reads as ${result}`,
      { location: locate(row), hint: CALCULATE_HINT },
    );
  }
  const other = rows.length === 0 && options.sheet === undefined && sheetWithText(workbook);
  if (other) {
    options.warn(`The default sheet "${sheet.name}" is empty, but "${other.name}" is not`, {
      location: locate({ number: 1, cells: [] }),
      hint: 'name the sheet with the option "sheet" of Mucgly.load, or --data-option sheet=NAME',
    });
  }
  return gridOf(rows, merges, options.fill === true);
}

function chosenSheet({ sheets }: Workbook, wanted: string | number | undefined): SheetEntry {
  const sheet = wanted === undefined
    ? sheets.find(({ hidden, hasCells }) => hasCells && !hidden)
    : typeof wanted === "number"
    ? sheets[wanted - 1]
    : sheets.find(({ name }) => name.toLowerCase() === wanted.toLowerCase());
  if (sheet?.hasCells) return sheet;
  const problem = sheet
    ? `its sheet "${sheet.name}" is a chart or a dialog, and has no cells`
    : `it has no sheet ${JSON.stringify(wanted) ?? "of cells to show"}`;
  throw new Fault(problem, {
    hint: `its sheets are ${sheets.map(({ name }) => JSON.stringify(name)).join(", ") || "none"}`,
  });
}

/** Finds a sheet that is not empty. A damaged sheet is passed over, since nobody asked for it. */
function sheetWithText(workbook: Workbook): SheetEntry | undefined {
  return workbook.sheets.filter(({ hasCells }) => hasCells).slice(0, MOST_SEARCHED)
    .find(({ part }) => quietly(() => readSheet(workbook, part).rows.length));
}
