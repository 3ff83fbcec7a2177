/** The text of a workbook's numbers, which may stand for dates and times. */

const DAY = 86_400_000;

/** The serial number of 1970-01-01, where 1900-01-01 is 1. */
const UNIX_EPOCH = 25_569;
const DAYS_TO_1904 = 1462;

/** What a cell's number format makes of its number. A number says how many digits to fill up to. */
export type NumberKind = "date" | "date and time" | "time" | "duration" | number;

/** The kind of format number `id`, whose `code` is given unless the format is built in. */
export function numberKind(id: number, code: string | undefined): NumberKind {
  if (code === undefined) {
    if (id === 22) return "date and time";
    if (id === 46) return "duration";
    if (id >= 18 && id <= 21 || [32, 33, 45, 47].includes(id)) return "time";
    return id >= 14 && id <= 17 || id >= 27 && id <= 36 || id >= 50 && id <= 58 ? "date" : 0;
  }
  if (/^0+$/.test(code)) return code.length;
  const signs = code.replace(/"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|general|am\/pm/gi, "");
  if (signs.includes("[")) return "duration";
  const hasTime = /[hs]/i.test(signs);
  if (/[yd]/i.test(signs) || /m/i.test(signs) && !hasTime) {
    return hasTime ? "date and time" : "date";
  }
  return hasTime ? "time" : 0;
}

/** A number to the 15 digits that a spreadsheet shows at most, or a date in ISO form. */
export function numberText(stored: string, kind: NumberKind, from1904: boolean): string {
  const value = Number(stored);
  if (!Number.isFinite(value)) return stored;
  if (typeof kind === "number") {
    if (/^\d+$/.test(stored)) return stored.padStart(kind, "0");
    return /^-\d+$/.test(stored) ? stored : `${Number(value.toPrecision(15))}`;
  }
  const elapsed = Math.round(Math.abs(value) * DAY);
  const time = new Date(elapsed % DAY).toISOString().slice(11, -1).replace(".000", "");
  if (kind === "duration" || kind === "time" && value < 1) {
    const hours = `${Math.floor(elapsed / (DAY / 24))}`.padStart(2, "0");
    return (value < 0 ? "-" : "") + hours + time.slice(2);
  }
  // Serial numbers count a 29 February 1900 that never was.
  const days = from1904 ? DAYS_TO_1904 : value > 0 && value < 60 ? 1 : 0;
  const moment = new Date(Math.round(value * DAY) + (days - UNIX_EPOCH) * DAY);
  if (!(moment.getUTCFullYear() >= 1 && moment.getUTCFullYear() <= 9999)) return stored;
  const iso = moment.toISOString().slice(0, -1).replace(".000", "");
  return kind === "date" ? iso.replace(/T00:00:00$/, "") : iso;
}

/** A workbook writes a character that XML lacks as `_x000D_`. */
export function unescaped(text: string): string {
  return text.replace(/_x([\da-f]{4})_/gi, (_, code) => String.fromCharCode(parseInt(code, 16)));
}
