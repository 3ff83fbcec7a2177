/**
 * Gives markup its own versions of the string methods, so that their results stay markup. This file
 * is loaded under `--auto-escape`. Each version calls the method of plain strings, and works out
 * which part of the text the result came from. Any other method gives plain text, which is escaped.
 */
import { concatenated, Markup, markup, maskOf } from "../../base/markup.ts";
import { asText } from "./markup_operators.ts";

type Piece = string | Markup;
type Method = (this: string, ...values: unknown[]) => unknown;

/** Overrides the methods `names`. `original` is the method of plain strings. */
function override(
  names: string,
  method: (self: Markup, values: unknown[], original: Method) => unknown,
): void {
  for (const name of names.split(" ")) {
    const original = Reflect.get(String.prototype, name) as Method;
    const value = function (this: Markup, ...values: unknown[]) {
      return method(this, values, original);
    };
    Object.defineProperty(Markup.prototype, name, { value, writable: true, configurable: true });
  }
}

function slice({ text, mask }: Markup, from: number, to?: number): Piece {
  return markup(text.slice(from, to), mask.slice(from, to));
}

/**
 * Returns `part` with the mask that `whole` has at `start`. If `whole` has other text there, `part`
 * is returned unchanged.
 */
function partAt<T>(whole: Markup, part: T, start: number | undefined): T | Piece {
  const isThere = typeof part === "string" && start !== undefined &&
    whole.text.startsWith(part, start);
  return isThere ? slice(whole, start, start + part.length) : part;
}

/** A copy of `pattern` that tells where its groups lie. `mode` is the flag `g` or `y`. */
function withIndices({ source, flags }: RegExp, mode: string): RegExp {
  return new RegExp(source, `${flags.replace(/[dgy]/g, "")}d${mode}`);
}

// These methods depend only on positions, letters and white space, which are the same in the text
// and in its mask. So they can be applied to both.
override(
  "at charAt slice substring substr repeat trim trimStart trimEnd trimLeft trimRight " +
    "toLowerCase toUpperCase toLocaleLowerCase toLocaleUpperCase",
  ({ text, mask }, values, original) => {
    const [changed, masked] = [text, mask].map((side) => original.apply(side, values) as string);
    return changed && changed.length === masked!.length ? markup(changed, masked) : changed;
  },
);

override("concat", (self, values) => concatenated([slice(self, 0), ...values.map(asText)]));

override("padStart padEnd", ({ text, mask }, [length, filler = " "], original) => {
  const added = asText(filler);
  return markup(
    original.call(text, length, added) as string,
    original.call(mask, length, maskOf(added)) as string,
  );
});

override("split", (self, [separator, limit], original) => {
  const parts = original.call(self.text, separator, limit) as (string | undefined)[];
  const starts = [0];
  if (separator instanceof RegExp) {
    for (const { indices } of self.text.matchAll(withIndices(separator, "g"))) {
      const [whole, ...groups] = indices!;
      // An empty match directly after the last separator does not split.
      if (whole![1] !== starts.at(-1)) {
        starts.push(...groups.map((span) => span?.[0] ?? 0), whole![1]);
      }
    }
  } else if (Object(separator) !== separator || separator instanceof Markup) {
    for (const part of parts) starts.push(starts.at(-1)! + part!.length + `${separator}`.length);
  } else return parts;
  return parts.map((part, index) => partAt(self, part, starts[index]));
});

/**
 * One match of `replace`. `groups` starts with the whole match. Each group keeps its part of the
 * mask.
 */
interface Match {
  readonly groups: (Piece | undefined)[];
  readonly named: Record<string, Piece | undefined> | undefined;
  readonly start: number;
  readonly end: number;
}

override("replace replaceAll", (self, [pattern, replacement], original) => {
  const { text } = self;
  const isOrdinary = pattern instanceof RegExp || pattern instanceof Markup ||
    Object(pattern) !== pattern;
  if (!isOrdinary) return original.call(text, pattern, replacement);
  const template = typeof replacement === "function" ? undefined : asText(replacement);
  const locator = pattern instanceof RegExp ? withIndices(pattern, "y") : undefined;
  const pieces: Piece[] = [];
  let copied = 0;
  original.call(text, pattern, (...found: unknown[]) => {
    const match = matchIn(self, found, locator);
    const { groups, named, start, end } = match;
    const added = template === undefined
      ? (replacement as Method).call(undefined!, ...groups, start, text, ...named ? [named] : [])
      : substituted(template, self, match);
    pieces.push(slice(self, copied, start), asText(added));
    copied = end;
  });
  return concatenated([...pieces, slice(self, copied)]);
});

/**
 * Builds a match from `found`, the arguments that `replace` passes to a callback. Those lack the
 * offsets of the groups, so `locator` repeats the match to get them.
 */
function matchIn(whole: Markup, found: unknown[], locator: RegExp | undefined): Match {
  const count = found.findIndex((value) => typeof value === "number");
  const [start, , named] = found.slice(count) as [number, string, Record<string, string>?];
  const groups = found.slice(0, count) as string[];
  const spans = count > 1 && locator
    ? Object.assign(locator, { lastIndex: start }).exec(whole.text)?.indices
    : undefined;
  return {
    groups: groups.map((group, index) => partAt(whole, group, index ? spans?.[index]?.[0] : start)),
    named: named && Object.fromEntries(
      Object.entries(named).map((
        [name, group],
      ) => [name, partAt(whole, group, spans?.groups?.[name]?.[0])]),
    ),
    start,
    end: start + groups[0]!.length,
  };
}

/** Fills in the references, such as `$1`, in the replacement `template`. */
function substituted(template: Piece, whole: Markup, { groups, named, start, end }: Match): Piece {
  const source = typeof template === "string" ? new Markup(template, maskOf(template)) : template;
  const references = named ? /\$(?:[$&`']|\d\d?|<[^>]*>)/g : /\$(?:[$&`']|\d\d?)/g;
  const meaning = (name: string): Piece => {
    if (name === "$") return "$";
    if (name === "&") return groups[0]!;
    if (name === "`") return slice(whole, 0, start);
    if (name === "'") return slice(whole, end);
    if (name[0] === "<") {
      return Object.hasOwn(named!, name.slice(1, -1)) && named![name.slice(1, -1)] || "";
    }
    // If there is no group 12, then `$12` means group 1 and the digit 2.
    const digits = Number(name) < groups.length ? name : name[0]!;
    const isGroup = Number(digits) > 0 && Number(digits) < groups.length;
    return isGroup
      ? concatenated([groups[Number(digits)] ?? "", name.slice(digits.length)])
      : `$${name}`;
  };
  const pieces: Piece[] = [];
  let copied = 0;
  for (const { 0: reference, index } of source.text.matchAll(references)) {
    pieces.push(slice(source, copied, index), meaning(reference.slice(1)));
    copied = index + reference.length;
  }
  return concatenated([...pieces, slice(source, copied)]);
}
