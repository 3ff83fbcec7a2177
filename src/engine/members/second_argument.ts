/**
 * Reads the second argument of `readfile` and `load`. Release 1.0 ignored any value there, so what
 * is not a known option is still ignored, with a warning.
 */
import type { LoadOptions } from "../../data/options.ts";
import { remark } from "../diagnostics.ts";
import type { Expansion } from "../expansion.ts";
import { warnOfUnknown } from "./unknown_options.ts";

type Options = Record<string, unknown>;

// deno-fmt-ignore
const LOAD_OPTIONS = Object.keys({
  format: 0, encoding: 0, header: 0, sheet: 0, fill: 0, text: 0, all: 0, lists: 0, ordered: 0,
} satisfies Record<keyof LoadOptions, 0>);

/** Picks the options that `load` knows out of `value`, without a warning for the rest. */
export function knownLoadOptions(value: unknown): Options {
  const entries = isOptions(value) ? Object.entries(value) : [];
  return Object.fromEntries(entries.filter(([name]) => LOAD_OPTIONS.includes(name)));
}

/** Picks the options for `load`, and warns of whatever else `value` holds. */
export function loadOptionsIn(value: unknown, expansion: Expansion): Options {
  warnOfUnknown(expansion, "load", Object.keys(objectIn(value, expansion)), LOAD_OPTIONS);
  return knownLoadOptions(value);
}

/**
 * Picks the options for `readfile`. `encoding` and `flag` are accepted too, because people know
 * them from Node's `readFileSync`.
 */
export function readfileOptionsIn(value: unknown, expansion: Expansion): Options {
  const { encoding, flag: _, ...options } = objectIn(value, expansion);
  if (encoding !== undefined && !namesUtf8(encoding)) {
    warnIgnored('The option "encoding"', expansion, "--encoding names the encoding of all files");
  }
  warnOfUnknown(expansion, "readfile", Object.keys(options), ["lines", "between"]);
  return options;
}

function isOptions(value: unknown): value is Options {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/**
 * Gives `value` if it is an object of options. Any other value gets a warning, unless it asks for
 * nothing, like Node's habitual `"utf8"` or the index that `map` passes to a callback.
 */
function objectIn(value: unknown, expansion: Expansion): Options {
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

function namesUtf8(value: unknown): boolean {
  return typeof value === "string" && /^utf-?8$/i.test(value);
}

function warnIgnored(what: string, expansion: Expansion, hint: string): void {
  expansion.environment.options.warn(remark(`${what} is ignored`, expansion, hint));
}
