/** Reads CSV and similar tables, and works out which separator a file uses. */
import { SourceText } from "../base/source_text.ts";
import { type CsvRow, isQuoted, splitRows, unquote } from "./csv_rows.ts";
import { badData } from "./problems.ts";
import type { ParseOptions } from "./reading.ts";
import { isNumeric, type Row, SAMPLE_ROWS } from "./sheet.ts";
import { tableOf } from "./table.ts";

const SEPARATORS = [",", ";", "\t", "|"];

export function parse(source: SourceText, options: ParseOptions): unknown[] {
  // A lone CR within quotes is data. It is changed to a line feed only in the copy of the text that
  // gives messages their line numbers.
  const lines = () => new SourceText(source.file, source.text.replace(/\r(?!\n)/g, "\n"));
  // Excel names the separator on a line of its own.
  const [preamble = "", named] = /^sep=(.)\1*(?:\r\n?|\n)/i.exec(source.text) ?? [];
  const separator = named ?? (options.format === "tsv" ? "\t" : detectSeparator(source, options));
  let rows = splitRows(source.text, preamble.length, separator);
  // A line of just `""` is a cell only in a table of one column.
  if (options.header !== false && rows.some(isSplit)) {
    rows = rows.filter((row) => isSplit(row) || row.cells[0] !== '""');
  }
  const unclosed = rows.find((row) => row.unclosed);
  if (unclosed && separator !== "\t") {
    const hint = 'a cell that starts with a quote must end with one; within it, write ""';
    throw badData(lines(), unclosed.start, "quote not closed in this row", hint);
  }
  if (named === undefined && !rows.some(isSplit)) warnOfOneColumn(source, options);
  return [tableOf({
    rows,
    locate: (row) => lines().locate((row as CsvRow).start),
    textOf: (cell) => isQuoted(cell) ? unquote(cell) : cell,
    padded: true,
  }, options)];
}

/** A measure of how well one separator splits a file into a table. */
interface Fit {
  readonly separator: string;
  /** The number of rows that have the most common width. A row with a stray quote counts half. */
  readonly score: number;
  /** The index of the first row that the separator splits. */
  readonly start: number;
  /** True if all rows have the same width, and none has a stray quote. */
  readonly perfect: boolean;
}

function detectSeparator(source: SourceText, { header }: ParseOptions): string {
  const first = typeof header === "number" ? header : 1;
  const mayHaveTitle = header === undefined || header === true;
  const ranked = (separators: string[], limit: number) =>
    separators.flatMap((separator) => {
      const rows = splitRows(source.text, 0, separator, first + limit);
      return fitOf(separator, rows.filter(({ number }) => number >= first), mayHaveTitle) ??
        [];
    }).sort(compare);
  const tied = (fits: Fit[]) => fits.filter((fit) => compare(fit, fits[0]!) === 0);

  const present = SEPARATORS.filter((s) =>
    s === "\t" ? tabsSeparate(source.text) : source.text.includes(s)
  );
  let best = tied(ranked(present, SAMPLE_ROWS));
  if (best.length > 1) best = tied(ranked(best.map(({ separator }) => separator), Infinity));
  if (best.length < 2 || !best[0]!.perfect) return best[0]?.separator ?? ",";
  const both = best.map(({ separator }) => JSON.stringify(separator)).join(" or ");
  throw badData(
    source,
    0,
    `the separator could be ${both}`,
    "name it on a first line such as sep=;",
  );
}

/**
 * Whether tabs may be the separator. If every tab follows another separator, the tabs only line up
 * the columns.
 */
function tabsSeparate(text: string): boolean {
  return text.includes("\t") && /(?:^|[^,;|\t])\t/.test(text);
}

function compare(a: Fit, b: Fit): number {
  return Number(b.perfect) - Number(a.perfect) || b.score - a.score || a.start - b.start;
}

/**
 * Measures how well a separator fits. Returns `undefined` if the separator splits too few rows to
 * be the file's.
 */
function fitOf(separator: string, rows: CsvRow[], mayHaveTitle: boolean): Fit | undefined {
  const counts = new Map<number, number>();
  for (const { cells: { length } } of rows) {
    if (length > 1) counts.set(length, (counts.get(length) ?? 0) + 1);
  }
  const [[width, count] = [0, 0]] = [...counts].sort((a, b) => b[1] - a[1]);
  const start = rows.findIndex(isSplit);
  if (start < 0) return;
  if (start > 0) {
    // The first row is not split. Either that row is a title, or the table has one column whose
    // text happens to hold this character. A title is assumed only if many rows are split.
    const hasSplitPair = rows.some((row, at) => isSplit(row) && isSplit(rows[at + 1]));
    if (!hasSplitPair || count * 3 < rows.length) return;
    if (mayHaveTitle && separator === "|" && !looksTitled(rows, start)) return;
  }
  const stray = ({ cells }: Row) => cells.some((cell) => cell.includes('"') && !isQuoted(cell));
  const fitting = rows.filter(({ cells }) => cells.length === width);
  // A header may end with a separator that the rows lack, or the other way round.
  const top = rows[0]!.cells;
  const headerFits = top.length > 1 && top.length !== width &&
    (top.at(-1) === "" || fitting.every(({ cells }) => cells.at(-1) === ""));
  const score = count + Number(headerFits) - fitting.filter(stray).length / 2;
  return { separator, score, start, perfect: score === rows.length && !rows.some(stray) };
}

/**
 * Whether the rows from `start` on are a table below a title, for the separator `|`. That character
 * also joins flags, as in `READ|WRITE`, so such a table must have an empty row above it or numbers
 * in it.
 */
function looksTitled(rows: Row[], start: number): boolean {
  const hasNumber = (row: Row) => row.cells.some(isNumeric);
  return rows[start]!.number > rows[start - 1]!.number + 1 ||
    !hasNumber(rows[start]!) && rows.slice(start + 1).filter(isSplit).every(hasNumber);
}

function isSplit(row: Row | undefined): boolean {
  return row !== undefined && row.cells.length > 1;
}

/**
 * Warns if a table was read as one column, although some separator would split most of its rows.
 */
function warnOfOneColumn(source: SourceText, { warn }: ParseOptions): void {
  const other = SEPARATORS.find((separator) => {
    const rows = splitRows(source.text, 0, separator, SAMPLE_ROWS);
    return rows.filter(isSplit).length >= Math.max(2, rows.length / 2);
  });
  if (other === undefined) return warnOfSpaces(source, warn);
  warn(`This table is read as one column, though its rows hold ${JSON.stringify(other)}`, {
    location: source.locate(0),
    hint: `to split them, start the file with the line sep=${other}; if not, put them in quotes`,
  });
}

/**
 * Warns if spaces seem to divide the columns: the first two rows have gaps that end at the same
 * place.
 */
function warnOfSpaces(source: SourceText, warn: ParseOptions["warn"]): void {
  const [header, row] = splitRows(source.text, 0, ",", 2).map(({ cells }) => cells[0]!);
  if (!header || !row || isQuoted(header) || isQuoted(row)) return;
  const gap = /\S {2,}(?=\S)/.exec(header) ?? /\S {2,}(?=\S)/.exec(row);
  const end = gap ? gap.index + gap[0].length : 0;
  if (!gap || ![header, row].every((line) => /^ \S/.test(line.slice(end - 1)))) return;
  warn("This table is read as one column, though spaces seem to divide it", {
    location: source.locate(0),
    hint: "put commas, semicolons, tabs or bars between its columns",
  });
}
