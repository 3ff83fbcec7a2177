/** One sheet of a workbook, as a table of text. A position's line is the row's number. */
import { Fault } from "../base/fault.ts";
import type { Location } from "../base/source_text.ts";
import { refusal } from "./problems.ts";
import type { ParseOptions } from "./reading.ts";
import { type Row, tableOf } from "./table.ts";
import { CellText, Workbook } from "./workbook.ts";
import { numberText } from "./xlsx_cells.ts";
import type { Attributes } from "./xml_events.ts";

/** The rows with text, times the columns up to the last with text. */
const MAX_CELLS = 10_000_000;

export function unpack(file: string, bytes: Uint8Array, options: ParseOptions): unknown {
  const locate = ({ number, cells }: Row): Location => {
    const after = cells.slice(0, 20).join(" | ").replace(/\s+/g, " ").slice(0, 120);
    return { file, line: number, column: 1, before: "", after };
  };
  let rows: Row[];
  try {
    const workbook = new Workbook(bytes);
    rows = rowsOf(workbook, partOf(workbook, options.sheet), locate);
  } catch (error) {
    if (!(error instanceof Fault) || error.location) throw error;
    throw new Fault(`Cannot load "${file}": ${error.message}`, { hint: error.hint });
  }
  return tableOf({ rows, locate, textOf: (cell) => cell, padded: false }, options);
}

function partOf({ sheets }: Workbook, wanted: string | number | undefined): string | undefined {
  const sheet = wanted === undefined
    ? sheets.find(({ hidden }) => !hidden)
    : typeof wanted === "number"
    ? sheets[wanted - 1]
    : sheets.find(({ name }) => name.toLowerCase() === wanted.toLowerCase());
  if (sheet) return sheet.part;
  throw new Fault(`it has no sheet ${JSON.stringify(wanted) ?? "to show"}`, {
    hint: `its sheets are ${sheets.map(({ name }) => JSON.stringify(name)).join(", ") || "none"}`,
  });
}

/** The rows with text, all of one width. */
function rowsOf(
  workbook: Workbook,
  part: string | undefined,
  locate: (row: Row) => Location,
): Row[] {
  const [strings, kinds] = [workbook.sharedStrings(), workbook.numberKinds()];
  const content = new CellText();
  const rows: Row[] = [];
  let row: Row = { cells: [], number: 0 };
  let cell: Attributes = {};
  let [column, width] = [0, 0];
  let uncalculated = false;

  const textOf = (stored: string): string => {
    const type = cell.t ?? "n";
    if (uncalculated && stored === "" && type !== "str") {
      const hint = "open the workbook in a spreadsheet program, and save it";
      throw refusal(locate(row), `the formula in column ${column} has no stored result`, hint);
    }
    if (stored === "") return stored;
    if (type === "n") return numberText(stored, kinds[Number(cell.s ?? 0)] ?? 0, workbook.from1904);
    if (type === "b") return stored === "0" || stored === "false" ? "FALSE" : "TRUE";
    if (type === "d") return stored.replace(/T00:00:00(?:\.0+)?Z?$/, "");
    const text = type === "s" ? strings[Number(stored)] : stored;
    if (text === undefined) throw new Fault("it is damaged: a cell's text is missing");
    return text;
  };
  const place = (text: string) => {
    width = Math.max(width, column);
    if (width * (rows.length + 1) > MAX_CELLS) {
      throw new Fault(`its sheet has more than ${MAX_CELLS / 1e6} million cells`);
    }
    while (row.cells.length < column - 1) row.cells.push("");
    row.cells[column - 1] = text;
  };

  workbook.read(part, {
    open(name, attributes) {
      if (name === "c") {
        cell = attributes;
        column = columnOf(cell.r ?? "") || column + 1;
        uncalculated = false;
      } else if (name === "row") {
        row = { cells: [], number: Number(attributes.r) || row.number + 1 };
        column = 0;
      }
      uncalculated ||= name === "f";
      content.open(name);
    },
    text: (text) => content.add(text),
    close(name) {
      content.close(name);
      const text = name === "c" ? textOf(content.take()) : "";
      if (text !== "") place(text);
      if (name === "row" && row.cells.some((text) => text.trim() !== "")) rows.push(row);
    },
  });
  for (const { cells } of rows) while (cells.length < width) cells.push("");
  return rows;
}

/** The column of a reference such as `AB12`, from 1. */
function columnOf(reference: string): number {
  let column = 0;
  for (let at = 0; reference.charCodeAt(at) >= 0x41; at++) {
    column = column * 26 + (reference.charCodeAt(at) & 31);
  }
  return column;
}
