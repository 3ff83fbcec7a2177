/** Works out from a workbook's number format whether a number is a date, or has leading zeros. */
// This is version 3, because version 4 sets up all its locales when it starts. That makes a run
// with a small workbook a fifth slower.
import defer * as numfmt from "npm:numfmt@3.2.6";

type Tokens = ReturnType<typeof numfmt.tokenize>;

export type DateKind = "date" | "date and time" | "time" | "duration";

/** Gives the number of digits to which a whole number is padded with zeros. */
type Padding = (value: number) => number;

export type NumberKind = DateKind | Padding;

export const UNPADDED: Padding = () => 0;

/**
 * The built-in formats of dates and times, which a file names by number alone. Those from 27 to 36
 * and from 50 to 58 are Chinese, Japanese or Korean, and those from 71 on are Thai.
 */
const BUILT_IN: Record<DateKind, readonly number[]> = {
  "date": [14, 15, 16, 17, 27, 28, 29, 30, 31, 34, 35, 36, 50, 51, 52, 53, 54, 55, 56, 57, 58]
    .concat(71, 72, 73, 74, 81),
  "date and time": [22, 77],
  "time": [18, 19, 20, 21, 32, 33, 45, 47, 75, 76, 78, 80],
  "duration": [46, 79],
};

/** The longest format code that spreadsheet programs allow. */
const LONGEST_CODE = 255;

/** Classifies the format with number `id`. A built-in format has no `code`. */
export function numberKind(id: number, code: string | undefined): NumberKind {
  if (!code) {
    const kinds = Object.keys(BUILT_IN) as DateKind[];
    return kinds.find((kind) => BUILT_IN[kind].includes(id)) ?? UNPADDED;
  }
  // LibreOffice writes the default format as the code `General`, which needs no library to read.
  if (code === "General" || code.length > LONGEST_CODE) return UNPADDED;
  const tokens = numfmt.tokenize(code);
  if (tokens.some(({ type }) => type === numfmt.tokenTypes.DURATION)) return "duration";
  let info = numfmt.getFormatInfo(code);
  if (info.type === "error") info = numfmt.getFormatInfo(dateParts(tokens));
  if (info.type === "datetime") return "date and time";
  if (info.isDate) return info.type === "time" ? "time" : "date";
  const isWhole = info.type === "number" && info.maxDecimals === 0 && info.scale === 1;
  return isWhole ? paddingOf(tokens) : UNPADDED;
}

/**
 * Makes a valid code from the date and time parts of an invalid one, such as `hh:mm:ss.000000`. The
 * result is empty if the letters are a word or a unit instead, as in `USD 0.00` and `0.0 mm`. They
 * are taken for a date only if they precede all digits, and one is doubled as in `yy` or `hh`.
 */
function dateParts(tokens: Tokens): string {
  const digits: string[] = [
    numfmt.tokenTypes.ZERO,
    numfmt.tokenTypes.HASH,
    numfmt.tokenTypes.GENERAL,
  ];
  const end = tokens.findIndex(({ type }) => digits.includes(type));
  const parts = tokens.slice(0, end < 0 ? undefined : end)
    .filter(({ type }) => type === numfmt.tokenTypes.DATETIME).map(({ raw }) => raw);
  return parts.some((part) => part.length > 1) ? parts.join(" ") : "";
}

/** Counts the digits that a format shows, without the text that it puts round them. */
function paddingOf(tokens: Tokens): Padding {
  const { ZERO, HASH, QMARK, CONDITION, BREAK } = numfmt.tokenTypes;
  const kept: string[] = [ZERO, HASH, QMARK, CONDITION, BREAK];
  const bare = tokens.filter(({ type }) => kept.includes(type)).map(({ raw }) => raw).join("");
  const digitsOf = (value: number) =>
    numfmt.format(bare, value, { throws: false }).replace(/\D/g, "").length;
  // A condition chooses between several forms, such as a short postcode and a long one.
  if (tokens.some(({ type }) => type === CONDITION)) return digitsOf;
  const [forZero, forOthers] = [digitsOf(0), digitsOf(1)];
  return (value) => value === 0 ? forZero : forOthers;
}
