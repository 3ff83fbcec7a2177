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

// A subclass leaves `String.prototype` in V8's slow form, and with it each method call on any
// string: `charCodeAt` takes six times as long. A walk along the prototypes restores the fast form.
for (const _ in new Markup("", ""));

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

/** The parts in a row. A list among them stands for its items, as it does in a string. */
export function joined(parts: readonly unknown[], separator: unknown = ","): string | Markup {
  const text = parts.join(separator as string);
  const pieces = parts.map((part) => isList(part) ? joined(part) : part ?? "");
  if (!(separator instanceof Markup) && !pieces.some((part) => part instanceof Markup)) return text;
  return markup(text, pieces.map(htmlOf).join(htmlOf(separator)));
}

function isList(value: unknown): value is unknown[] {
  return Array.isArray(value) && value.join === Array.prototype.join;
}

export function concatenated(...values: unknown[]): string | Markup {
  return joined(
    values.map((value) => value instanceof Markup || isList(value) ? value : `${value}`),
    "",
  );
}

function add(a: unknown, b: unknown): unknown {
  const marked = a instanceof Markup || b instanceof Markup || isList(a) || isList(b);
  return marked ? concatenated(a, b) : (a as string) + (b as string);
}

/** What joining text is compiled to under `--auto-escape`. */
export const MARKUP_OPERATORS = {
  add,
  /** `object[key] += value`. */
  addTo(object: Record<string, unknown>, key: string): (value: unknown) => unknown {
    const old = object[key];
    return (value) => object[key] = add(old, value);
  },
  template(texts: readonly string[], ...values: unknown[]): string | Markup {
    return concatenated(...texts.flatMap((text, i) => i === 0 ? text : [values[i - 1], text]));
  },
  /** Stands in for what `join` or `concat` is called on. */
  receiver(value: unknown, method: "join" | "concat"): unknown {
    if (method === "join") return isList(value) ? { join: joined.bind(null, value) } : value;
    return typeof value === "string" ? { concat: concatenated.bind(null, value) } : value;
  },
};
