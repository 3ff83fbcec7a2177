import { Fault } from "../base/fault.ts";
import { type DataObject, isDataObject } from "./values.ts";

/** A cell that could be taken for several, for padding or for the line that names a separator. */
const NEEDS_QUOTES = /[,;\t|"\r\n]|^\s|\s$|^sep=/i;

/** A list of objects, under a header of all their keys; or a list of lists. The scalars are text. */
export function csvOf(table: unknown): string {
  if (!Array.isArray(table) || !table.every(isDataObject) && !table.every(Array.isArray)) {
    throw new Fault("it must be a list of objects, or a list of lists");
  }
  return (table.every(Array.isArray) ? table : withHeader(table)).map(lineOf).join("\n");
}

function withHeader(rows: DataObject[]): unknown[][] {
  const names = [...new Set(rows.flatMap((row) => Object.keys(row)))];
  const cells = rows.map((row) => names.map((name) => Object.hasOwn(row, name) ? row[name] : ""));
  // Only a first column is read without a name, if it has text and others follow.
  const indexed = names.length > 1 && cells.some(([first]) => `${first}`.trim() !== "");
  const lost = names.find((name, at) => name !== name.trim() || !name && (at > 0 || !indexed));
  if (lost !== undefined) throw new Fault(`no column can be named ${JSON.stringify(lost)}`);
  return [names, ...cells];
}

function lineOf(cells: unknown[]): string {
  if (cells.length === 0) throw new Fault("a row has no cells");
  // An empty line would be skipped.
  const blank = cells.every((cell) => cell === "");
  return cells.map((cell, column) => {
    if (typeof cell !== "string") throw new Fault("a cell holds a list or an object");
    const quoted = NEEDS_QUOTES.test(cell) || blank && column === 0;
    return quoted ? `"${cell.replaceAll('"', '""')}"` : cell;
  }).join(",");
}
