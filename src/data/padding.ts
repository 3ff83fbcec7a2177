/** Decides whether the spaces round a column's cells only line the column up, or are data. */

/** The position of a cell that has text. The offsets count from the start of its row. */
interface CellSpan {
  readonly inHeader: boolean;
  readonly start: number;
  readonly end: number;
  readonly textStart: number;
  readonly textLength: number;
}

type Rows = readonly { readonly cells: string[] }[];

/** Says for each column whether its cells are to be trimmed. The first row must be the header. */
export function paddedColumns(rows: Rows): boolean[] {
  const header = rows[0]!.cells;
  const inName = header.map((name) => name !== name.trim());
  /** The columns whose name has no spaces round it, but in which some other cell does. */
  const spaced = new Set<number>();
  for (const { cells } of rows) {
    for (let at = 0; at < cells.length; at++) {
      if (!inName[at] && hasSpaces(cells[at]!)) spaced.add(at);
    }
  }
  const columns = header.map((): CellSpan[] => []);
  for (const { cells } of spaced.size > 0 ? rows : []) {
    for (let at = 0, start = 0; at < cells.length; start += cells[at++]!.length + 1) {
      const cell = spaced.has(at) && spanOf(cells[at]!, start, cells === header);
      if (cell) columns[at]?.push(cell);
    }
  }
  const padded = columns.map((cells, at) => inName[at]! || spaced.has(at) && linesUp(cells));
  // A cell of spaces alone is padding only in a table that has other padding.
  return padded.includes(true) ? padded.map((trimmed, at) => trimmed || !spaced.has(at)) : [];
}

function hasSpaces(cell: string): boolean {
  const { length } = cell.trim();
  return length > 0 && length < cell.length;
}

function spanOf(cell: string, start: number, inHeader: boolean): CellSpan | undefined {
  const [end, textLength] = [start + cell.length, cell.trim().length];
  if (textLength === 0) return;
  return { inHeader, start, end, textStart: end - cell.trimStart().length, textLength };
}

/**
 * Whether the spaces line the column up. They do if the cells' texts start or end at the same place
 * only because of the spaces. The test is made both with the header and without it.
 */
function linesUp(cells: CellSpan[]): boolean {
  const body = cells.filter(({ inHeader }) => !inHeader);
  const same = (some: CellSpan[], key: keyof CellSpan) =>
    some.every((cell) => cell[key] === some[0]![key]);
  const evened = (some: CellSpan[]) =>
    same(some, "textStart") && !same(some, "start") ||
    same(some, "end") && !same(some, "textLength");
  if (evened(cells) || evened(body)) return true;
  // A text that is too long for its column has no padding, and pushes the rest of its row aside.
  const widthOf = ({ start, end }: CellSpan) => end - start;
  const width = body.reduce((least, cell) => Math.min(least, widthOf(cell)), Infinity);
  const fitting = body.filter((cell) => widthOf(cell) === width);
  return !same(fitting, "textLength") &&
    body.every((cell) => widthOf(cell) === width || widthOf(cell) === cell.textLength);
}
