/** Decides what text each kind of value is written as, and refuses values that have none. */
import { Fault } from "../../base/fault.ts";
import { escapeHtml, Markup } from "../../base/markup.ts";
import { isPromise } from "../../base/task.ts";
import type { Encoding } from "../../files/encoding.ts";

/**
 * Returns the text that a value is written as. Bytes are decoded as `encoding`, so that they come
 * out unchanged.
 */
export function textOf(value: unknown, encoding: Encoding): string {
  switch (typeof value) {
    case "string":
      return value;
    case "number":
    case "boolean":
    case "bigint":
      return `${value}`;
    case "undefined":
      throw unwritable("undefined", 'look for a misspelt name or a missing return, or add ?? ""');
    case "function":
      throw unwritable("a function", "call it");
    case "symbol":
      throw unwritable("a symbol");
  }
  if (value === null) return "";
  if (value instanceof Uint8Array) return encoding.decode(value);
  if (isPromise(value)) throw unwritable("a promise", "await it");
  const object = value as object;
  if (hasOwnText(object)) return requireText(object.toString(), "toString");
  if (Array.isArray(object) || isPlain(object)) {
    return requireText(JSON.stringify(object, forJson), "toJSON");
  }
  throw unwritableInstance(object);
}

/** Gives the text of {@link textOf} escaped for HTML. Any markup in the value stays as it is. */
export function escapedTextOf(value: unknown, encoding: Encoding): string {
  if (value instanceof Markup) return value.html;
  const isObject = typeof value === "object" && value !== null && !(value instanceof Uint8Array);
  if (isObject && hasOwnText(value)) {
    const text = value.toString() as unknown;
    return text instanceof Markup ? text.html : escapeHtml(requireText(text, "toString"));
  }
  const text = textOf(value, encoding);
  if (!isObject) return escapeHtml(text);
  // Markup within JSON is replaced by a random stand-in while the rest is escaped.
  const standIn = crypto.randomUUID();
  const kept: string[] = [];
  const json = JSON.stringify(value, (key, item) => {
    if (!(item instanceof Markup)) return forJson(key, item);
    kept.push(item.html);
    return standIn;
  });
  let next = 0;
  return escapeHtml(json).replaceAll(standIn, () => kept[next++]!);
}

const THREE_DIGITS: string[] = new Array(1000);

/**
 * Converts a number to text. V8 caches its own conversions, so in a long loop they survive garbage
 * collections and the heap grows. Text that is built from groups of three digits avoids that cache.
 */
export function numeral(value: number): string {
  if (value < 1000 || (value | 0) !== value) return `${value}`;
  const low = value % 1000;
  return numeral((value - low) / 1000) + (THREE_DIGITS[low] ??= `${low}`.padStart(3, "0"));
}

function requireText(text: unknown, method: string): string {
  if (text !== undefined && Object(text) !== text || text instanceof Markup) return `${text}`;
  throw unwritable(`an object whose ${method} gives no text`, "is a return missing?");
}

function hasOwnText({ toString }: object): boolean {
  return typeof toString === "function" && toString !== Object.prototype.toString &&
    toString !== Array.prototype.toString;
}

function isPlain(object: object): boolean {
  const prototype = Object.getPrototypeOf(object);
  return prototype === null || prototype === Object.prototype;
}

/** Writes big integers exactly, and refuses what JSON would silently turn into `{}`. */
function forJson(_key: string, value: unknown): unknown {
  const { rawJSON } = JSON as unknown as { rawJSON(text: string): unknown };
  if (typeof value === "bigint") return rawJSON(`${value}`);
  if (isPromise(value)) throw unwritable("a promise", "await it, or Promise.all for a list");
  if (value instanceof Map || value instanceof Set) throw unwritableInstance(value);
  return value;
}

function unwritableInstance(object: object): Fault {
  const kind = object.constructor?.name || Object.prototype.toString.call(object).slice(8, -1);
  const mend = Symbol.iterator in object ? "spread it into an array" : "give it a toString method";
  return unwritable(`an instance of ${kind}`, mend);
}

function unwritable(what: string, hint?: string): Fault {
  return new Fault(`Cannot write ${what}`, { hint });
}
