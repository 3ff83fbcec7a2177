/**
 * Splits CSV into cells that keep their quotes and padding. Libraries give only a cell's content,
 * which cannot tell a space that was quoted from one that lines up a column.
 */
import type { Row } from "./sheet.ts";

export interface CsvRow extends Row {
  /** The offset in the text at which the row starts. */
  readonly start: number;
  /** True if one of the cells starts with a quote that is never closed. */
  readonly unclosed: boolean;
}

/**
 * Splits the text from offset `from` on, and returns at most `limit` rows. Empty rows are left out.
 */
export function splitRows(
  text: string,
  from: number,
  separator: string,
  limit: number = Infinity,
): CsvRow[] {
  const mark = separator.charCodeAt(0);
  const endsCell = (at: number) => {
    const code = text.charCodeAt(at);
    return code === mark || code === 10 || code === 13 || at >= text.length;
  };
  const skipSpaces = (at: number) => {
    while (isBlank(text[at]) && text[at] !== separator) at++;
    return at;
  };

  const rows: CsvRow[] = [];
  const cells: string[] = [];
  for (let at = from, number = 1; at < text.length && rows.length < limit; number++) {
    const start = at;
    let unclosed = false;
    let count = 0;
    do {
      const opening = skipSpaces(at);
      const closing = text[opening] === '"' ? closingQuote(text, opening) : undefined;
      let end = closing === undefined || closing < 0 ? at : skipSpaces(closing + 1);
      if (closing !== undefined && (closing < 0 || !endsCell(end))) {
        // Text follows the second quote, as in `"Big" pipe`, so the quotes are text too.
        unclosed ||= closing < 0 || /[\r\n]/.test(text.slice(opening, closing));
        end = at;
      }
      while (!endsCell(end)) end++;
      cells[count++] = text.slice(at, end);
      at = end + 1;
    } while (text.charCodeAt(at - 1) === mark);
    if (text[at - 1] === "\r" && text[at] === "\n") at++;
    const row = cells.slice(0, count);
    if (!isEmpty(row)) rows.push({ cells: row, number, start, unclosed });
  }
  return rows;
}

function isBlank(character: string | undefined): boolean {
  return character === " " || character === "\t";
}

/** Returns the offset of the first quote after `opening` that is not doubled, or -1. */
function closingQuote(text: string, opening: number): number {
  let at = text.indexOf('"', opening + 1);
  while (at >= 0 && text[at + 1] === '"') at = text.indexOf('"', at + 2);
  return at;
}

/**
 * Whether a row is to be skipped. Programs that write CSV mark a row of empty cells that must stay
 * by putting only its first cell in quotes.
 */
function isEmpty(cells: string[]): boolean {
  if (!cells.every((cell) => cell === '""' || cell.trim() === "")) return false;
  return cells.lastIndexOf('""') !== 0;
}

export function isQuoted(cell: string): boolean {
  let opening = 0;
  while (isBlank(cell[opening])) opening++;
  if (cell[opening] !== '"') return false;
  const closing = closingQuote(cell, opening);
  return closing >= 0 && (closing === cell.length - 1 || /^[ \t]*$/.test(cell.slice(closing + 1)));
}

export function unquote(cell: string): string {
  return cell.slice(cell.indexOf('"') + 1, cell.lastIndexOf('"')).replaceAll('""', '"');
}
