/**
 * Finds the misspelt key behind an error about `undefined`. The result is used only for hints, and
 * the search runs none of the user's code.
 */
import { nearest } from "../../base/nearest.ts";

/** `.key`, `?.key`, `[0]`, `["key"]` or `[name]`. */
const STEP =
  /\??\.(?<key>[\w$]+)|(?:\?\.)?\[(?:(?<index>\d+)|["'](?<quoted>[^"'\\]*)["']|(?<name>@?[\w$]+))\]/g;

/** A variable and the steps that follow it. */
const PATH = new RegExp(
  String.raw`(?<![\w$@]|(?<!\.\.)\.)(@?[A-Za-z_$][\w$]*)((?:${STEP.source})+)`,
  "g",
);

/** Gives the value of `name` or `@name` where the code ran. */
export type LookUp = (name: string) => unknown;

/**
 * Gives a hint for the first path in `code`, such as `items[0].nmae`, that reads a missing key from
 * an object with a similar key.
 */
export function nearKeyHint(code: string, lookUp: LookUp): string | undefined {
  for (const [, variable, steps] of code.matchAll(PATH)) {
    let value = lookUp(variable!);
    for (const { groups } of steps!.matchAll(STEP)) {
      const key = groups!.key ?? groups!.index ?? groups!.quoted ?? lookUp(groups!.name!);
      if (value === undefined || value === null || Object(key) === key) break;
      const object = Object(value);
      if (!(String(key) in object)) {
        const meant = nearest(String(key), keysOf(object));
        if (meant && !/^\d+$/.test(meant)) {
          return `there is no key ${String(key)}; did you mean ${meant}?`;
        }
      }
      // A getter is not called: its value is taken to be unknown.
      value = Object.getOwnPropertyDescriptor(object, String(key))?.value;
    }
  }
}

function keysOf(object: object): string[] {
  return Array.isArray(object) || object instanceof String ? ["length"] : Object.keys(object);
}
