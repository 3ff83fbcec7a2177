/** Turns the numbers and dates of a workbook into text. */
import type { DateKind, NumberKind } from "./xlsx_formats.ts";

const HOUR = 3_600_000;
const DAY = 24 * HOUR;

/** A date is stored as a serial number, which counts the days since one of these two moments. */
const EPOCH = Date.UTC(1899, 11, 30);
const EPOCH_1904 = Date.UTC(1904, 0, 1);

const ISO_MOMENT = /^(\d{4}-\d\d-\d\d)?T?(?:(\d\d):(\d\d)(?::(\d\d(?:\.\d+)?))?)?Z?$/;
const ISO_DURATION = /^(-)?P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:(\d+(?:\.\d+)?)S)?$/;

/**
 * Returns a stored number as a date in ISO form, or else rounded to the 15 digits that a
 * spreadsheet shows at most.
 */
export function numberText(stored: string, kind: NumberKind, from1904: boolean): string {
  const value = Number(stored);
  if (!Number.isFinite(value)) return stored;
  if (typeof kind === "function") {
    const text = /^-?\d+$/.test(stored) ? stored : `${Number(value.toPrecision(15))}`;
    const digits = kind(value);
    return text.length < digits && /^\d+$/.test(text) ? text.padStart(digits, "0") : text;
  }
  const elapsed = Math.round(value * DAY);
  // Some built-in formats are a date in one language and a time in another, so less than a day is
  // read as a time.
  const isTime = kind === "time" ? value < 1 : kind === "date" && value > 0 && value < 1;
  if (kind === "duration" || isTime) return clockText(elapsed);
  // Serial numbers count 29 February 1900, a day that did not exist.
  const epoch = from1904 ? EPOCH_1904 : value > 0 && value < 60 ? EPOCH + DAY : EPOCH;
  return momentText(epoch + elapsed, kind) ?? stored;
}

/** Converts the ISO 8601 text of a cell of type `d` to the forms that {@link numberText} gives. */
export function dateText(stored: string, kind: NumberKind, from1904: boolean): string {
  const span = ISO_DURATION.exec(stored);
  if (span) return clockText((span[1] ? -1 : 1) * millisecondsOf(span.slice(2)));
  const [matched, date, ...clock] = ISO_MOMENT.exec(stored) ?? [];
  if (!matched) return stored;
  const time = millisecondsOf(["0", ...clock]);
  if (date === undefined) return clockText(time);
  const day = Date.parse(date);
  const epoch = from1904 ? EPOCH_1904 : EPOCH;
  if (kind === "duration" && day >= epoch) return clockText(day + time - epoch);
  // Programs put a time without a date on the calendar's first day, and differ on which that is.
  if (kind === "time" && [epoch, EPOCH, EPOCH + DAY].includes(day)) return clockText(time);
  return momentText(day + time, typeof kind === "function" ? "date" : kind) ?? stored;
}

function millisecondsOf(parts: (string | undefined)[]): number {
  const [days = 0, hours = 0, minutes = 0, seconds = 0] = parts.map((part) => Number(part ?? 0));
  return Math.round(days * DAY + hours * HOUR + (minutes * 60 + seconds) * 1000);
}

/** Writes a time or a duration as `07:30:00`. The hours may pass 24. */
function clockText(milliseconds: number): string {
  const elapsed = Math.abs(milliseconds);
  const hours = `${Math.floor(elapsed / HOUR)}`.padStart(2, "0");
  const rest = new Date(elapsed % HOUR || 0).toISOString().slice(13, -1).replace(".000", "");
  return (milliseconds < 0 ? "-" : "") + hours + rest;
}

/** Writes a date and its time in ISO form. Returns `undefined` outside the years 1 to 9999. */
function momentText(milliseconds: number, kind: DateKind): string | undefined {
  const moment = new Date(milliseconds);
  if (!(moment.getUTCFullYear() >= 1 && moment.getUTCFullYear() <= 9999)) return;
  const iso = moment.toISOString().slice(0, -1).replace(".000", "");
  return kind === "date" ? iso.replace(/T00:00:00$/, "") : iso;
}

/**
 * Decodes escapes such as `_x000D_`, by which a workbook stores characters that XML cannot hold.
 */
export function unescaped(text: string): string {
  return text.replace(/_x([\da-f]{4})_/gi, (_, code) => String.fromCharCode(parseInt(code, 16)));
}
