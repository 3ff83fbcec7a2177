/** Reads the cells that one sheet of a workbook stores. */
import { Fault } from "../base/fault.ts";
import type { Row } from "./sheet.ts";
import { CellText, type Workbook } from "./workbook.ts";
import { dateText, numberText } from "./xlsx_cells.ts";
import { checkSize, columnOf, hasText, setCell } from "./xlsx_grid.ts";
import type { Attributes } from "./xml_events.ts";

interface CellPlace {
  readonly row: Row;
  /** The column, from 1. */
  readonly column: number;
}

export interface StoredSheet {
  /** The rows with text, each up to its last cell with text. */
  readonly rows: Row[];
  /** The merged ranges, such as `A2:B3`. */
  readonly merges: string[];
  /** The first formula that has no result. */
  withoutResult?: CellPlace;
  /**
   * The first formula whose result seems to be a placeholder from a program that does not
   * calculate.
   */
  uncalculated?: CellPlace;
}

export function readSheet(workbook: Workbook, part: string | undefined): StoredSheet {
  const sheet: StoredSheet = { rows: [], merges: [] };
  const { rows } = sheet;
  const { strings, from1904 } = workbook;
  const content = new CellText();
  let row: Row = { cells: [], number: 0 };
  let cell: Attributes = {};
  let [column, width] = [0, 0];
  let [hasFormula, hasValue] = [false, false];

  // The result of a formula of type `str` may be empty text, but it then still has a `<v>` element.
  const checkResult = (stored: string, type: string) => {
    if (stored === "" && type !== "str") sheet.withoutResult ??= { row, column };
    else if (
      stored === "" ? !hasValue : stored === "0" && type === "n" && workbook.needsCalculation
    ) {
      sheet.uncalculated ??= { row, column };
    }
  };
  const textOf = (stored: string, type: string): string => {
    if (type === "n") return numberText(stored, workbook.numberKind(cell.s), from1904);
    if (type === "d") return dateText(stored, workbook.numberKind(cell.s), from1904);
    if (type === "b") return stored === "0" || stored === "false" ? "FALSE" : "TRUE";
    const text = type === "s" ? strings[Number(stored)] : stored;
    if (text === undefined) throw new Fault("it is damaged: a cell's text is missing");
    return text;
  };
  const endCell = () => {
    const type = cell.t ?? "n";
    const stored = content.take(type === "inlineStr");
    if (hasFormula) checkResult(stored, type);
    const text = stored && textOf(stored, type);
    if (text === "") return;
    width = Math.max(width, column);
    checkSize(width * (rows.length + 1));
    setCell(row, column, text);
  };

  workbook.read(part, {
    open(name, attributes) {
      if (name === "c") {
        cell = attributes;
        column = columnOf(cell.r ?? "") || column + 1;
        hasFormula = hasValue = false;
      } else if (name === "v") hasValue = true;
      else if (name === "f") hasFormula = true;
      else if (name === "row") {
        row = { cells: [], number: Number(attributes.r) || row.number + 1 };
        column = 0;
      } else if (name === "mergeCell") sheet.merges.push(attributes.ref ?? "");
      content.open(name);
    },
    text: (text) => content.add(text),
    close(name) {
      content.close(name);
      if (name === "c") endCell();
      else if (name === "row" && hasText(row)) rows.push(row);
    },
  });
  return sheet;
}
