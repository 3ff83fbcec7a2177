/** Guesses whether a table lacks a header, by comparing its first row with the others. */

/** Matches a figure, which here means a number, a date, a time or a range of bits. */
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

/**
 * Whether the first row looks like data in at least one column, and like a name in none. The cells
 * must already be trimmed.
 */
export function startsWithData([first = [], ...rest]: readonly string[][]): boolean {
  // A table that was joined from several files repeats its header. Those rows prove nothing.
  const others = rest.filter((row) => row.some((text, column) => text !== first[column]));
  const verdicts = first.map((text, column) =>
    verdictOn(text, others.map((row) => row[column] ?? "").filter(Boolean))
  );
  return verdicts.includes("data") && !verdicts.includes("name");
}

/**
 * Says what the top cell of a column seems to be, or returns `undefined` if the cells below give no
 * clue.
 */
function verdictOn(top: string, below: string[]): "data" | "name" | undefined {
  if (top === "" || below.length === 0) return;
  const mostly = (pattern: RegExp) =>
    below.filter((text) => pattern.test(text)).length >= below.length * MOSTLY;
  // A single repeat of the top cell may be chance, such as "name" in a list of fields.
  if (below.filter((text) => text === top).length > 1) return "data";
  if (!mostly(FIGURE)) return;
  // A year above other figures may well be a name, since statistics have a column for each year.
  if (FIGURE.test(top)) return YEAR.test(top) && !mostly(YEAR) ? undefined : "data";
  return /\p{L}/u.test(top) && !/^n\/?a$/i.test(top) ? "name" : undefined;
}
