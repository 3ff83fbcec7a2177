/**
 * Reads JSON quickly with `JSON.parse`, and then checks that no duplicate key, order of keys or
 * digit was lost. If a check fails, the caller uses the slower parser of `json.ts`.
 */
import { countOf } from "../base/count.ts";
import type { ParseOptions } from "./reading.ts";

/**
 * Data that is nested deeper than this is left to `json.ts`, which enforces the limit on nesting.
 */
const DEEPEST = 200;

/** Matches every float whose value may be whole, such as `3.0`. A false match only costs time. */
const WHOLE_FLOAT = /\d(?:\.0+(?!\d)|\.\d{15}|[eE][-+]?\d)|\d{8}\.\d/;

const [BLANK, QUOTE, ZERO, NINE] = [0x20, 0x22, 0x30, 0x39];

/**
 * Returns the value of `text`, or `undefined` if it is not strict JSON or needs the slower parser.
 */
export function nativeJson(text: string, options: ParseOptions): unknown {
  if (options.text || options.keepsFloats && WHOLE_FLOAT.test(text) || startsDeep(text)) return;
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    return;
  }
  const seen = { numericKeys: false };
  const keys = keysIn(value, 0, seen);
  // `JSON.parse` drops duplicate keys, so the value then has fewer keys than the text. Counting all
  // colons is the quicker check, and it is enough unless a string holds one.
  if (keys !== countOf(":", text) && keys !== mostKeysIn(text)) return;
  // An object moves keys such as "404" to its front, so their order must be checked.
  return seen.numericKeys && followKeys(value, text, 0) < 0 ? undefined : value;
}

/**
 * Whether a large text starts with deep nesting. For megabytes of opening brackets, `JSON.parse`
 * would need fifty times their size in memory.
 */
function startsDeep(text: string): boolean {
  if (text.length < 256 * 1024) return false;
  const head = text.slice(0, 32 * 1024);
  return head.split(/[[{]/).length - head.split(/[\]}]/).length > DEEPEST;
}

/**
 * Counts the keys at all depths. Returns `NaN` if the value is too deep, or if a number may have
 * been rounded. `seen` records whether an object starts with a numeric key.
 */
function keysIn(value: unknown, depth: number, seen: { numericKeys: boolean }): number {
  if (typeof value !== "object" || value === null) return mayBeRounded(value) ? NaN : 0;
  if (depth > DEEPEST) return NaN;
  let count = 0;
  if (Array.isArray(value)) {
    for (let i = 0; i < value.length; i++) count += keysIn(value[i], depth + 1, seen);
    return count;
  }
  for (const key in value) {
    if (count === 0 && key.charCodeAt(0) <= NINE && key.charCodeAt(0) >= ZERO) {
      seen.numericKeys = true;
    }
    const item = (value as Record<string, unknown>)[key];
    count++;
    if (typeof item === "object") count += keysIn(item, depth + 1, seen);
    else if (mayBeRounded(item)) return NaN;
  }
  return count;
}

function mayBeRounded(value: unknown): boolean {
  return typeof value === "number" && Math.abs(value) > Number.MAX_SAFE_INTEGER;
}

/**
 * Counts the colons that follow a quote. That is the number of keys in the text, or more if a
 * string holds `":`.
 */
function mostKeysIn(text: string): number {
  let count = 0;
  for (let at = text.indexOf(":"); at >= 0; at = text.indexOf(":", at + 1)) {
    if (quoteBefore(text, at) >= 0) count++;
  }
  return count;
}

/**
 * Checks that `text` has the keys of `value` in the same order, from offset `at` on. Returns the
 * offset of the last key's colon, or -1 if the order differs.
 */
function followKeys(value: unknown, text: string, at: number): number {
  if (typeof value !== "object" || value === null) return at;
  if (Array.isArray(value)) {
    for (let i = 0; i < value.length && at >= 0; i++) at = followKeys(value[i], text, at);
    return at;
  }
  for (const key in value) {
    let quote: number;
    do at = text.indexOf(":", at + 1); while ((quote = quoteBefore(text, at)) < 0);
    if (!text.endsWith(`"${key}`, quote)) return -1;
    if ((at = followKeys((value as Record<string, unknown>)[key], text, at)) < 0) return -1;
  }
  return at;
}

/** Returns the offset of the quote that precedes `colon` with only white space between, or -1. */
function quoteBefore(text: string, colon: number): number {
  let at = colon - 1;
  while (text.charCodeAt(at) <= BLANK) at--;
  return text.charCodeAt(at) === QUOTE ? at : -1;
}
