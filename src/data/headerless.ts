/** Tells a table that has no header by how much its first row is like the others. */

/** The ways to write a number, a date, a time or a range of bits. */
const FIGURE = new RegExp(
  `^(?:${
    [
      /[-+$[(]?\.?\d[\d.,:/_ T-]*(?:e[-+]?\d+)?[%\])Z]?/,
      /(?:0x|\$|\d*'[bdh])[\da-f_]+/,
      /\d[\da-f_]*h?/,
    ].map(({ source }) => source).join("|")
  })$`,
  "i",
);

const YEAR = /^(?:19|20)\d\d(?:[-/]\d\d){0,2}$/;

/** The share of a column's cells that must be figures for it to be a column of figures. */
const MOSTLY = 0.8;

/** Whether the first of these rows of trimmed texts is data in some column, and a name in none. */
export function startsWithData([first = [], ...rest]: readonly string[][]): boolean {
  // Files that were joined repeat their header.
  const others = rest.filter((row) => row.some((text, column) => text !== first[column]));
  const verdicts = first.map((text, column) =>
    verdictOn(text, others.map((row) => row[column] ?? "").filter(Boolean))
  );
  return verdicts.includes("data") && !verdicts.includes("name");
}

/** What the top cell of a column seems to be, or `undefined` if the cells below do not tell. */
function verdictOn(top: string, below: string[]): "data" | "name" | undefined {
  if (top === "" || below.length === 0) return;
  const mostly = (pattern: RegExp) =>
    below.filter((text) => pattern.test(text)).length >= below.length * MOSTLY;
  // One cell may be spelled like its column by chance, such as "name" in a list of fields.
  if (below.filter((text) => text === top).length > 1) return "data";
  if (!mostly(FIGURE)) return;
  // Statistics have a column for each year.
  if (FIGURE.test(top)) return YEAR.test(top) && !mostly(YEAR) ? undefined : "data";
  return /\p{L}/u.test(top) && !/^n\/?a$/i.test(top) ? "name" : undefined;
}
