/** JSON by way of `JSON.parse`, with the proof that this lost nothing. */
import type { ParseOptions } from "./reading.ts";

/** Deeper data is left to the parser that knows the limit on nesting. */
const DEEPEST = 200;

/** Matches each float whose value may be whole, and some other text. */
const WHOLE_FLOAT = /\d(?:\.0+(?!\d)|\.\d{15}|[eE][-+]?\d)|\d{8}\.\d/;

const [BLANK, QUOTE, ZERO, NINE] = [0x20, 0x22, 0x30, 0x39];

/** The value of `text`; `undefined` if it is not strict JSON, or needs a more careful parser. */
export function nativeJson(text: string, options: ParseOptions): unknown {
  if (options.text || options.keepsFloats && WHOLE_FLOAT.test(text) || startsDeep(text)) return;
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    return;
  }
  // Of duplicate keys, the value has only one.
  return keysIn(value, 0) === mostKeysIn(text) ? value : undefined;
}

/** Megabytes of opening brackets would take `JSON.parse` fifty times their size. */
function startsDeep(text: string): boolean {
  if (text.length < 256 * 1024) return false;
  const head = text.slice(0, 32 * 1024);
  return head.split(/[[{]/).length - head.split(/[\]}]/).length > DEEPEST;
}

/** The number of keys at all depths; `NaN` if a number may be rounded or a key out of order. */
function keysIn(value: unknown, depth: number): number {
  if (typeof value === "number") return Math.abs(value) <= Number.MAX_SAFE_INTEGER ? 0 : NaN;
  if (typeof value !== "object" || value === null) return 0;
  if (depth > DEEPEST) return NaN;
  let count = 0;
  if (Array.isArray(value)) {
    for (let i = 0; i < value.length; i++) count += keysIn(value[i], depth + 1);
    return count;
  }
  for (const key in value) {
    // An object moves keys such as "404" to its front.
    if (count === 0 && key.charCodeAt(0) <= NINE && key.charCodeAt(0) >= ZERO) return NaN;
    const item = (value as Record<string, unknown>)[key];
    count += typeof item === "string" ? 1 : 1 + keysIn(item, depth + 1);
  }
  return count;
}

/** The colons that follow a quote: one for each key, and rarely one within a string. */
function mostKeysIn(text: string): number {
  let count = 0;
  for (let at = text.indexOf(":"); at >= 0; at = text.indexOf(":", at + 2)) {
    let before = at - 1;
    while (text.charCodeAt(before) <= BLANK) before--;
    if (text.charCodeAt(before) === QUOTE) count++;
  }
  return count;
}
