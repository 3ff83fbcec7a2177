/** Text that `--auto-escape` leaves alone, and how it stays so when it is joined with other text. */

const NAMED: Record<string, string> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
  "'": "&#39;",
};

/** By character code; empty for a character that stays. */
const ENTITIES = Array.from({ length: 64 }, (_, code) => NAMED[String.fromCharCode(code)] ?? "");

const SPECIAL = /[&<>"']/;

/** Safe in an element's content and in a quoted attribute. */
export function escapeHtml(text: string): string {
  let escaped = "";
  let from = 0;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    const entity = code < ENTITIES.length ? ENTITIES[code]! : "";
    if (entity === "") continue;
    escaped += text.slice(from, at) + entity;
    from = at + 1;
  }
  return from === 0 ? text : escaped + text.slice(from);
}

/** To code it is its text. What `.` writes is `html`, in which all that was no markup is escaped. */
export class Markup extends String {
  readonly #html: string;

  constructor(text: string, html: string) {
    super(text);
    this.#html = html;
  }

  get html(): string {
    return this.#html;
  }
}

/** Text that escaping would not change needs no mark, and stays a plain string. */
export function markup(text: string, html: string = text): string | Markup {
  return SPECIAL.test(text) ? new Markup(text, html) : text;
}

/** A value as `===` should see it. */
export function unmarked(value: unknown): unknown {
  return value instanceof Markup ? `${value}` : value;
}

function htmlOf(value: unknown): string {
  return value instanceof Markup ? value.html : escapeHtml(`${value}`);
}

/** `Array.prototype.join`, for parts that may be markup. */
function joined(parts: readonly unknown[], separator: unknown = ","): string | Markup {
  const text = parts.join(separator as string);
  if (!(separator instanceof Markup) && !parts.some((part) => part instanceof Markup)) return text;
  return markup(text, parts.map((part) => htmlOf(part ?? "")).join(htmlOf(separator)));
}

/** What `+`, a template literal and `join` are compiled to under `--auto-escape`. */
export const MARKUP_OPERATORS = {
  add(a: string, b: string): unknown {
    const sum = a + b;
    const marked = (a as unknown) instanceof Markup || (b as unknown) instanceof Markup;
    return marked ? markup(sum, htmlOf(a) + htmlOf(b)) : sum;
  },
  template(texts: readonly string[], ...values: unknown[]): string | Markup {
    const part = (value: unknown) => value instanceof Markup ? value : `${value}`;
    return joined(texts.flatMap((text, i) => i === 0 ? text : [part(values[i - 1]), text]), "");
  },
  joinable(list: unknown): unknown {
    return Array.isArray(list) && list.join === Array.prototype.join
      ? { join: (separator: unknown) => joined(list, separator) }
      : list;
  },
};

type Method = (this: unknown, ...values: unknown[]) => unknown;

/** Overrides the methods `names` of strings. `method` is given each one's original. */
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

// Any other method gives plain text, which is escaped.
override(
  "trim trimStart trimEnd toLowerCase toUpperCase repeat",
  (self, original, values) =>
    markup(original.apply(self, values) as string, original.apply(self.html, values) as string),
);
override(
  "concat",
  (self, _, values) =>
    MARKUP_OPERATORS.template(["", ...values.map(() => ""), ""], self, ...values),
);
override("slice substring split", (self, original, values) => {
  const result = original.apply(`${self}`, values) as string | string[];
  if (self.html !== `${self}`) return result;
  return Array.isArray(result) ? result.map((part) => part && markup(part)) : markup(result);
});
// Their second argument is text that they add, which must not become markup by that.
override("padStart padEnd replace replaceAll", (self, original, [first, added = " "]) => {
  const text = original.call(`${self}`, first, added) as string;
  if (self.html !== `${self}` || typeof added === "function") return text;
  return markup(text, original.call(self.html, first, htmlOf(added)) as string);
});
