/** The methods of strings by which markup stays markup. They are installed under `--auto-escape`. */
import { concatenated, escapeHtml, joined, Markup, markup } from "../../base/markup.ts";

/** Gives the part of `whole` between two offsets, marked as it is there. */
function slicer(whole: Markup): (from: number, to: number) => string | Markup {
  const [text, { html }] = [`${whole}`, whole];
  if (text === html) return (from, to) => markup(text.slice(from, to));
  const amps = (within: string, at: number): number => {
    let count = 0;
    while (within.startsWith("amp;", at + 1 + 4 * count)) count++;
    return count;
  };
  const offsets = [0];
  for (let at = 0; at < text.length; at++) {
    const [character, there] = [text[at]!, offsets[at]!];
    const escaped = character === "&"
      ? amps(html, there) > amps(text, at)
      : html[there] !== character;
    offsets.push(there + (escaped ? escapeHtml(character).length : 1));
  }
  return (from, to) => markup(text.slice(from, to), html.slice(offsets[from], offsets[to]));
}

type Method = (this: unknown, ...values: unknown[]) => unknown;

/** Overrides the methods `names` of strings. Any other gives plain text, which is escaped. */
function override(
  names: string,
  method: (self: Markup, original: Method, values: unknown[]) => unknown,
): void {
  for (const name of names.split(" ")) {
    const original = Reflect.get(String.prototype, name) as Method;
    const value: Method = function (...values) {
      return method(this as Markup, original, values);
    };
    Object.defineProperty(Markup.prototype, name, { value, writable: true, configurable: true });
  }
}

override(
  "trim trimStart trimEnd toLowerCase toUpperCase repeat",
  (self, original, values) =>
    markup(original.apply(self, values) as string, original.apply(self.html, values) as string),
);
override("concat", (self, _, values) => concatenated(self, ...values));
override("padStart padEnd", (self, original, values) => {
  const padded = original.apply(self, values) as string;
  return original.name === "padEnd"
    ? concatenated(self, padded.slice(self.length))
    : concatenated(padded.slice(0, padded.length - self.length), self);
});
override("slice substring", (self, original, [from, to]) => {
  const { length } = original.call(self, from, to) as string;
  const swapped = original.name === "substring" && Number(to) < Number(from);
  const start = self.length - (original.call(self, swapped ? to : from) as string).length;
  return slicer(self)(start, start + length);
});
override("split", (self, original, [separator, limit]) => {
  const [text, slice] = [`${self}`, slicer(self)];
  const gap = separator instanceof RegExp ? 0 : `${separator}`.length;
  let at = 0;
  return (original.call(text, separator, limit) as string[]).map((part) => {
    const start = part === undefined ? -1 : text.indexOf(part, at);
    if (start < 0) return part;
    at = start + part.length + gap;
    return slice(start, start + part.length);
  });
});
override("replace replaceAll", (self, original, [pattern, replacement]) => {
  const [text, slice] = [`${self}`, slicer(self)];
  const parts: unknown[] = [];
  let end = 0;
  original.call(text, pattern, (...found: unknown[]) => {
    const count = found.findIndex((value) => typeof value === "number");
    const [start, named] = [found[count] as number, found[count + 2] as Record<string, string>];
    const marked = (group: unknown) => {
      const at = typeof group === "string" ? text.indexOf(group, start) : -1;
      return at < 0 ? group : slice(at, at + (group as string).length);
    };
    const groups = found.slice(0, count).map(marked);
    parts.push(slice(end, start));
    end = start + (found[0] as string).length;
    if (typeof replacement === "function") {
      return parts.push(replacement(...groups, ...found.slice(count)));
    }
    const reference = (name: string) => {
      if (name === "$&") return groups[0];
      if (name === "$`" || name === "$'") {
        return name === "$`" ? slice(0, start) : slice(end, text.length);
      }
      if (name[1] === "<") return named ? marked(named[name.slice(2, -1)]) ?? "" : name;
      const number = Number(name.slice(1));
      return name === "$$" ? "$" : number > 0 && number < count ? groups[number] ?? "" : name;
    };
    const references = count > 10 ? /(\$(?:[$&`']|\d\d?|<\w+>))/ : /(\$(?:[$&`']|0?\d|<\w+>))/;
    const pieces = (replacement instanceof Markup ? replacement : `${replacement}`).split(
      references,
    );
    return parts.push(...pieces.map((piece, i) => i % 2 ? reference(`${piece}`) : piece));
  });
  return concatenated(joined(parts.map((part) => concatenated(part)), ""), slice(end, text.length));
});
