/**
 * Reads TOML. The library would lose a date's zone and precision, and the order of keys such as
 * "404". So the library is given a changed text, in which dates are strings and such keys start
 * with a mark.
 */
import type { SourceText } from "../base/source_text.ts";
import { parse as parseToml, TomlError } from "npm:smol-toml@1.9.1";
import { badData, badSyntax, MAX_NESTING, TOO_DEEP } from "./problems.ts";
import type { ParseOptions } from "./reading.ts";
import { type DataObject, float, integer, ObjectBuilder } from "./values.ts";

/**
 * The mark before a key that starts with a digit. It is half a surrogate pair, which no valid TOML
 * holds.
 */
const KEY_MARK = "\udfff";

/**
 * Matches the start of a string, a comment, punctuation, a line ending, a date with a space in it,
 * or a word.
 */
const TOKEN = /"""|'''|["']|#[^\n]*|[=,[\]{}\n]|\d{4}-\d\d-\d\d \d\d:[\w:.+-]+|[\w+-][\w:.+-]*/g;

/**
 * Matches a line ending and the simple lines after it. They need no change, so they are skipped as
 * one token for speed.
 */
const PLAIN_LINES =
  /\n(?:(?:[a-zA-Z_][\w-]* *= *(?:"[^"\\\n]*"|-?[\d.]+|true|false)|\[\[[a-zA-Z]\w*\]\]|\[[a-zA-Z]\w*\])?\r?\n){1,99}/;

const DATE = /^(\d{4})-(0[1-9]|1[0-2])-(0[1-9]|[12]\d|3[01])(?:$|[Tt ](?=.))/;
const TIME = /^(?:[01]\d|2[0-3]):[0-5]\d(?::(?:[0-5]\d|60)(?:\.\d+)?)?/;
const ZONE = /^(?:[Zz]|[-+](?:[01]\d|2[0-3]):[0-5]\d)?$/;

export function parse(source: SourceText, options: ParseOptions): unknown[] {
  const tree = parseText(source, textForLibrary(source, false), options);
  const typed = options.text ? parseText(source, textForLibrary(source, true), options) : tree;
  return [plainValue(typed, 0, source, options)];
}

function parseText(source: SourceText, text: string, { keepsFloats }: ParseOptions): unknown {
  try {
    return parseToml(text, { integersAsBigInt: keepsFloats || "asNeeded", maxDepth: MAX_NESTING });
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    const problem = /^(?:Invalid TOML document: )?(.*)/.exec(error.message)![1]!
      .replace(/^trying to redefine.*/, "duplicate key or table")
      .replace(/.*excessively nested.*/, TOO_DEEP);
    const lines = source.text.split("\n", error.line);
    const line = lines.pop()!;
    const start = lines.reduce((sum, { length }) => sum + length + 1, 0);
    const given = text.split("\n", error.line).at(-1)!;
    throw badSyntax(source, start + columnIn(line, given, error.column - 1), problem);
  }
}

/**
 * Converts a column of `given`, the line that the library saw, to a column of the original `line`.
 * The two differ only by characters that were added.
 */
function columnIn(line: string, given: string, column: number): number {
  let at = 0;
  for (let i = 0; i < column; i++) if (given[i] === line[at]) at++;
  return at;
}

/**
 * Returns the text that the library is given, with dates quoted and numeric keys marked. Its lines
 * match those of the source. With `allText`, every scalar is quoted.
 */
function textForLibrary(source: SourceText, allText: boolean): string {
  const { text } = source;
  const tokens = new RegExp(allText ? TOKEN : `${PLAIN_LINES.source}|${TOKEN.source}`, "g");
  const open: string[] = [];
  let inKey = true;
  let parts = 0;
  let result = "";
  let copied = 0;
  const replace = (start: number, by: string) => {
    result += text.slice(copied, start) + by;
    copied = tokens.lastIndex;
  };
  for (let match; (match = tokens.exec(text));) {
    const { 0: token, index } = match;
    // The library limits brackets, but not the parts of a dotted key.
    if (!inKey || token[0] === "\n") parts = 0;
    else parts += token.includes(".") ? token.split(".", MAX_NESTING + 2).length : 1;
    if (parts > MAX_NESTING + 1) throw badData(source, index, TOO_DEEP);
    switch (token[0]) {
      case "#":
        break;
      case "=":
        inKey = false;
        break;
      case "\n":
        inKey ||= open.length === 0;
        break;
      case ",":
        inKey = open.at(-1) === "{";
        break;
      case "[":
      case "{":
        if (!inKey) open.push(token);
        inKey ||= token === "{";
        break;
      case "]":
      case "}":
        if (open.pop()) inKey = false;
        break;
      case '"':
      case "'": {
        const end = tokens.lastIndex = stringEnd(text, index, token);
        // A quoted key needs the mark too if it starts with a digit, even one written as an escape.
        const key = inKey ? /^(?:.\d|"\\(?:x|u00|U000000)3\d)/.exec(text.slice(index, end)) : null;
        if (key) replace(index, token + KEY_MARK + text.slice(index + 1, end));
        break;
      }
      default:
        if (inKey) {
          if (!/(?:^|\.)\d/.test(token)) break;
          replace(index, token.replace(/(?<=^|\.)\d[\w-]*/g, `"${KEY_MARK}$&"`));
        } else if (isDate(token, source, index) || allText) {
          replace(index, `"${token}"`);
        } else if (/e\+?[\d_]{3}/i.test(token) && /Inf/.test(`${+token.replaceAll("_", "")}`)) {
          throw badData(source, index, "the number is too large");
        }
    }
  }
  result += text.slice(copied);
  // The library would keep a CRLF within a string.
  return text.includes("\r") ? result.replace(/(?<!\r)\r\n/g, "\n") : result;
}

/**
 * Returns the offset after the string that `quotes` open at `start`. A string that is never closed
 * runs to the end of the text.
 */
function stringEnd(text: string, start: number, quotes: string): number {
  for (let at = start + quotes.length; (at = text.indexOf(quotes, at)) >= 0; at++) {
    let escapes = 0;
    while (quotes[0] === '"' && text[at - escapes - 1] === "\\") escapes++;
    if (escapes % 2) continue;
    let end = at + quotes.length;
    while (quotes.length > 1 && text[end] === quotes[0]) end++;
    return end;
  }
  return text.length;
}

/** Whether `token` is a date or a time. Throws if it starts like one, but is not valid. */
function isDate(token: string, source: SourceText, offset: number): boolean {
  if (token[4] !== "-" && token[2] !== ":" || !/^\d\d(?::|\d\d-)/.test(token)) return false;
  const [date = "", year, month, day] = DATE.exec(token) ?? [];
  const time = TIME.exec(token.slice(date.length))?.[0] ?? "";
  const zone = token.slice(date.length + time.length);
  // The calendar repeats every 400 years, and `Date.UTC` takes small years for 19xx.
  const exists = !date || +day! <= 28 ||
    Date.UTC(+year! + 400, +month! - 1, +day!) < Date.UTC(+year! + 400, +month!);
  if (exists && (date && time ? ZONE.test(zone) : zone === "")) return true;
  throw badData(source, offset, "invalid date or time");
}

/**
 * Converts the library's result to ordinary values. Its tables have no prototype, and their keys
 * still have the marks.
 */
function plainValue(
  value: unknown,
  depth: number,
  source: SourceText,
  options: ParseOptions,
): unknown {
  if (typeof value === "bigint") return integer(value);
  if (typeof value === "number") return float(value, options.keepsFloats);
  if (typeof value !== "object") return value;
  if (depth >= MAX_NESTING) throw badData(source, 0, TOO_DEEP);
  if (Array.isArray(value)) {
    return value.map((item) => plainValue(item, depth + 1, source, options));
  }
  const builder = new ObjectBuilder();
  for (const key in value) {
    const item = plainValue((value as DataObject)[key], depth + 1, source, options);
    builder.set(key[0] === KEY_MARK ? key.slice(1) : key, item);
  }
  return builder.finish();
}
