/**
 * The second argument of `readfile` and `load`. Release 1.0 ignored any value there, so one that is
 * not an object of options is still ignored.
 */
import { remark } from "../diagnostics.ts";
import type { Expansion } from "../expansion.ts";

export function isOptions(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/**
 * Gives `value` if it is an object of options. Any other value gets a warning, unless it asks for
 * nothing, like Node's habitual `"utf8"` or the index that `map` passes to a callback.
 */
export function optionsIn(value: unknown, expansion: Expansion): Record<string, unknown> {
  if (isOptions(value)) return value;
  if (value !== undefined && value !== null && typeof value !== "number" && !namesUtf8(value)) {
    warnIgnored(
      `The argument ${Deno.inspect(value, { breakLength: Infinity })}`,
      expansion,
      'options have names, as in { lines: "3-9" } for readfile or { format: "csv" } for load',
    );
  }
  return {};
}

/** {@link optionsIn}, less the two options that people bring along from Node's `readFileSync`. */
export function readfileOptionsIn(value: unknown, expansion: Expansion): Record<string, unknown> {
  const { encoding, flag: _, ...options } = optionsIn(value, expansion);
  if (encoding !== undefined && !namesUtf8(encoding)) {
    warnIgnored('The option "encoding"', expansion, "--encoding names the encoding of all files");
  }
  return options;
}

function namesUtf8(value: unknown): boolean {
  return typeof value === "string" && /^utf-?8$/i.test(value);
}

function warnIgnored(what: string, expansion: Expansion, hint: string): void {
  expansion.environment.options.warn(remark(`${what} is ignored`, expansion, hint));
}
