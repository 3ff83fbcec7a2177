/** Writes a list of objects or of lists as CSV. */
import { Fault } from "../base/fault.ts";
import { type DataObject, isDataObject } from "./values.ts";

/** Matches a cell that, without quotes, would be split, trimmed, or taken for a `sep=` line. */
const NEEDS_QUOTES = /[,;\t|"\r\n]|^\s|\s$|^sep=/i;

/**
 * Writes a list of lists, or a list of objects under a header of all their keys. The caller has
 * already turned each scalar into text.
 */
export function csvOf(table: unknown): string {
  if (!Array.isArray(table) || !table.every(isDataObject) && !table.every(Array.isArray)) {
    throw new Fault("it must be a list of objects, or a list of lists");
  }
  return (table.every(Array.isArray) ? table : withHeader(table)).map(lineOf).join("\n");
}

function withHeader(rows: DataObject[]): unknown[][] {
  const names = [...new Set(rows.flatMap((row) => Object.keys(row)))];
  const cells = rows.map((row) => names.map((name) => Object.hasOwn(row, name) ? row[name] : ""));
  // The reader accepts a column without a name only if it is the first of several, and has text.
  const indexed = names.length > 1 && cells.some(([first]) => `${first}`.trim() !== "");
  const lost = names.find((name, at) => name !== name.trim() || !name && (at > 0 || !indexed));
  if (lost !== undefined) throw new Fault(`no column can be named ${JSON.stringify(lost)}`);
  return [names, ...cells];
}

function lineOf(cells: unknown[]): string {
  if (cells.length === 0) throw new Fault("a row has no cells");
  // The reader skips a row of empty cells unless the first is in quotes.
  const blank = cells.every((cell) => cell === "");
  return cells.map((cell, column) => {
    if (typeof cell !== "string") throw new Fault("a cell holds a list or an object");
    const quoted = NEEDS_QUOTES.test(cell) || blank && column === 0;
    return quoted ? `"${cell.replaceAll('"', '""')}"` : cell;
  }).join(",");
}
