/**
 * Gives hints for code that is written as it would be in Jinja or Helm. They are looked for only
 * after an error.
 */
import { skeleton } from "./headers.ts";

const NO_FILTERS = "| is no filter here: call a method or a function, as in " +
  'x.toUpperCase(), f(x) or x ?? "default"';

/** The JavaScript to write for each of the usual filters. */
const FILTERS: ReadonlyMap<string, string> = new Map([
  ["upper", "x.toUpperCase()"],
  ["lower", "x.toLowerCase()"],
  ["trim", "x.trim()"],
  ["length", "x.length"],
  ["join", 'x.join(", ")'],
  ["replace", 'x.replaceAll("a", "b")'],
  ["default", 'x ?? "default"'],
  ["quote", "JSON.stringify(x)"],
  ["tojson", "JSON.stringify(x)"],
  ["toJson", "JSON.stringify(x)"],
  ["toYaml", 'Mucgly.dump(x, "yaml")'],
  ["safe", "Mucgly.raw(x)"],
]);

export function isUsualFilter(name: string): boolean {
  return FILTERS.has(name);
}

/**
 * Gives a hint if `code` has something like `x | filter`. If `name` is given, only the filter of
 * that name counts.
 */
export function filterHint(code: string, name?: string): string | undefined {
  const filters = [...skeleton(code).matchAll(/[\w$)\]"'`]\s*\|\s*([A-Za-z_]\w*)/g)];
  const filter = filters.find(([, found]) => name === undefined || found === name)?.[1];
  if (filter === undefined) return;
  const mend = FILTERS.get(filter);
  if (mend) return `| is no filter here: write ${mend}`;
  return /^n?indent$/.test(filter)
    ? "| is no filter here: to indent what a macro writes, start the macro with |"
    : NO_FILTERS;
}

/** Hints whose pattern must match the code that starts at a syntax error. */
const AT_ERROR: readonly [RegExp, string][] = [
  [/^and\b/, 'write && for "and"'],
  [/^or\b/, 'write || for "or"'],
  [/^not\s+in\b/, 'write !list.includes(x) for "not in"'],
  [/^is\b/, 'write a test as an expression, such as x !== undefined for "is defined"'],
  [/^if\b.*\belse\b/, 'write test ? a : b for "a if test else b"'],
  [/^~/, "write + to join text"],
];

/**
 * Hints whose pattern must match the code before a syntax error. JavaScript takes these words for
 * names, so it fails only at the next token.
 */
const BEFORE_ERROR: readonly [RegExp, string][] = [
  [/(?<![\w$.])not\s+$/, 'write ! for "not"'],
  [/(?:^|\()\s*(?:and|or)\s+$/, "write a && b, or a || b"],
  [/(?:^|\()\s*(?:eq|ne)\s+$/, "write a === b, or a !== b"],
];

/** A hint for a syntax error at `offset`. */
export function foreignSyntaxHint(code: string, offset: number): string | undefined {
  const [before, rest] = [code.slice(0, offset), code.slice(offset)];
  if (before.trim() === "" && /^\.[A-Za-z_]/.test(rest)) return "a variable has no dot before it";
  const found = AT_ERROR.find(([pattern]) => pattern.test(rest)) ??
    BEFORE_ERROR.find(([pattern]) => pattern.test(before));
  return found?.[1] ?? (/\|\s*\w*\s*$/.test(before) ? filterHint(code) : undefined);
}

/** What to write for a name that other template languages define. */
export const FOREIGN_NAMES: ReadonlyMap<string, string> = new Map([
  ["True", "write true"],
  ["False", "write false"],
  ["None", "write null"],
  ["not", 'write ! for "not"'],
  ["range", "count with Array(n).keys()"],
  ["loop", "number the turns with :for [index, item] of list.entries()"],
]);
