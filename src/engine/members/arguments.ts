/** Checks what code hands to the members of `Mucgly`. */
import { Fault } from "../../base/fault.ts";
import { Markup } from "../../base/markup.ts";
import { isDataObject } from "../../data/values.ts";

/** Checks that `value` is an object of options, and holds only the `known` ones. */
export function optionsOf(value: unknown, ...known: string[]): Record<string, unknown> {
  if (value === undefined || value === null) return {};
  if (kindOf(value) !== "an object") {
    throw new Fault(`Options are needed here, not ${kindOf(value)}`);
  }
  const unknown = Object.keys(value).find((key) => !known.includes(key));
  if (unknown === undefined) return value as Record<string, unknown>;
  throw new Fault(`Unknown option "${unknown}"`, {
    hint: `the options are ${known.join(" and ")}`,
  });
}

/**
 * Sorts out the arguments of a member that takes a text and options in either order. Both orders
 * are needed, because `:call` passes its body last.
 */
export function textAndOptions(
  first: unknown,
  second: unknown,
): [string | Markup, Record<string, unknown>] {
  const [text, options] = isDataObject(first) ? [second, first] : [first, second ?? {}];
  string(text);
  if (isDataObject(options)) return [text as string | Markup, options];
  throw new Fault(`Options are needed here, not ${kindOf(options)}`);
}

export function string(value: unknown): string {
  if (typeof value === "string" || value instanceof Markup) return `${value}`;
  throw new Fault(`A string is needed here, not ${kindOf(value)}`);
}

export function callable(value: unknown): (...values: unknown[]) => unknown {
  if (typeof value === "function") return value as () => unknown;
  throw new Fault(`A function is needed here, not ${kindOf(value)}`);
}

function kindOf(value: unknown): string {
  if (value === null || value === undefined) return String(value);
  return Array.isArray(value)
    ? "an array"
    : typeof value === "object"
    ? "an object"
    : `a ${typeof value}`;
}
