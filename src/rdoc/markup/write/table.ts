/** Lays a table out as text, for Markdown, terminals and stores. */
import type { Block, Inline } from "../tree.ts";

export type Table = Extract<Block, { type: "table" }>;

/** The header and the rows of `table`, each cell padded to the width of its column. */
export function paddedCells(table: Table, format: (cell: Inline[]) => string): string[][] {
  const rows = [table.header, ...table.rows].map((row) => row.map(format));
  const widths = table.header.map((_, column) =>
    rows.reduce((width, row) => Math.max(width, row[column]?.length ?? 0), 3)
  );
  return rows.map((row) =>
    widths.map((width, column) => {
      const cell = row[column] ?? "";
      return table.align[column] === "right" ? cell.padStart(width) : cell.padEnd(width);
    })
  );
}
