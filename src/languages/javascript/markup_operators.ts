/**
 * Holds the functions that operators and calls are compiled to under `--auto-escape`. Each takes
 * the same steps as JavaScript's own operator, but treats markup as the string that it stands for.
 */
import { concatenated, Markup, maskOf, unmarked } from "../../base/markup.ts";

type Convertible = Record<string | symbol, unknown>;

function isObject(value: unknown): value is Convertible {
  return typeof value === "object" && value !== null || typeof value === "function";
}

function isList(value: unknown): value is unknown[] {
  return Array.isArray(value) && value.join === Array.prototype.join;
}

/** JavaScript's conversion to a primitive value, in which a `toString` may also give markup. */
function primitive(value: unknown, hint: "string" | "default"): unknown {
  if (!isObject(value) || value instanceof Markup) return value;
  const own = value[Symbol.toPrimitive];
  const names = hint === "string" ? ["toString", "valueOf"] : ["valueOf", "toString"];
  for (const method of own ? [own] : names.map((name) => value[name])) {
    if (method === Array.prototype.toString && isList(value)) return joined(value);
    if (typeof method !== "function") continue;
    const result = own ? method.call(value, hint) : method.call(value);
    if (!isObject(result) || result instanceof Markup) return result;
  }
  throw new TypeError("Cannot convert object to primitive value");
}

/** `${value}`, except that markup stays markup. */
export function asText(value: unknown): string | Markup {
  const converted = primitive(value, "string");
  return converted instanceof Markup ? converted : `${converted}`;
}

/** A list that contains itself is joined as empty text at that point, as in JavaScript. */
const listsBeingJoined = new Set<unknown>();

function joined(list: readonly unknown[], separator: unknown = ","): string | Markup {
  if (!isObject(separator) && !list.some(isObject)) return list.join(separator as string);
  if (listsBeingJoined.has(list)) return "";
  const between = asText(separator);
  const pieces: (string | Markup)[] = [];
  listsBeingJoined.add(list);
  try {
    for (const item of list) pieces.push(between, asText(item ?? ""));
  } finally {
    listsBeingJoined.delete(list);
  }
  return concatenated(pieces.slice(1));
}

function add(a: unknown, b: unknown): unknown {
  a = primitive(a, "default");
  b = primitive(b, "default");
  return a instanceof Markup || b instanceof Markup
    ? concatenated([asText(a), asText(b)])
    : (a as string) + (b as string);
}

/** The methods of lists and plain strings whose result may contain markup from elsewhere. */
export const JOINING_METHODS: ReadonlySet<string> = new Set(
  ["join", "concat", "replace", "replaceAll", "padStart", "padEnd"],
);

/**
 * Returns the object on which compiled code calls `name`, one of {@link JOINING_METHODS}, in place
 * of `value`. That object's method keeps track of markup.
 */
function receiver(value: unknown, name: string): unknown {
  if (name === "join") return isList(value) ? { join: joined.bind(null, value) } : value;
  if (typeof value !== "string") return value;
  const method = (...values: unknown[]) => {
    const mayAddMarkup = name === "concat" ? values.some(isObject) : isObject(values[1]);
    const target = mayAddMarkup ? new Markup(value, maskOf(value)) : value;
    return Reflect.apply((target as unknown as Convertible)[name] as () => unknown, target, values);
  };
  return { [name]: method };
}

/**
 * A value that compiled code needs twice. The code stores it with `hold`, and gets it back with
 * `take` before any other code runs.
 */
let held: unknown;

export const MARKUP_OPERATORS = {
  add,
  asText,
  receiver,
  unmarked,
  /** `object[key] += value`. */
  addTo(object: Convertible, key: string): (value: unknown) => unknown {
    const old = object[key];
    return (value) => object[key] = add(old, value);
  },
  /** Joins a template literal. Compiled code has already passed each value through `asText`. */
  template(texts: readonly string[], ...values: (string | Markup)[]): string | Markup {
    const pieces: (string | Markup)[] = [texts[0]!];
    for (const [index, value] of values.entries()) pieces.push(value, texts[index + 1]!);
    return concatenated(pieces);
  },
  /**
   * Evaluates `typeof name`. `kind` is JavaScript's own answer. `read` is called only for an
   * object, because reading an undeclared name would throw.
   */
  typeOf: (kind: string, read: () => unknown): string =>
    kind === "object" ? typeof unmarked(read()) : kind,
  hold: (value: unknown): unknown => held = value,
  take(): unknown {
    const value = held;
    held = undefined;
    return value;
  },
  /** Tests the value before a `?.`, and holds it for `take`. */
  isAbsent: (value: unknown): boolean => (held = value) === undefined || value === null,
  /** Binds the method in `object.method?.()` to its object, if there is such a method. */
  bound: (object: unknown, method: (() => unknown) | undefined): unknown =>
    method && ((...values: unknown[]) => Reflect.apply(method, object, values)),
  /** Serves as parentheses. Real ones at the start of a line would continue the line before. */
  grouped: (value: unknown): unknown => value,
};
