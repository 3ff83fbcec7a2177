/** Escaping for HTML, and markup: text that knows which of its characters `--auto-escape` leaves alone. */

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
const EACH_SPECIAL = /[&<>"']/g;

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

/**
 * To code, markup is its text. Its mask is a copy of that text in which each special character that
 * came from data is blotted out. The two are cut and joined at the same offsets, so trust stays with
 * a position, and never passes to equal text elsewhere.
 */
export class Markup extends String {
  readonly #text: string;
  readonly #mask: string;

  constructor(text: string, mask: string = text) {
    super(text);
    this.#text = text;
    this.#mask = mask;
  }

  get text(): string {
    return this.#text;
  }

  get mask(): string {
    return this.#mask;
  }

  /** What `.` writes: the text, with each special character escaped unless the mask shows it. */
  get html(): string {
    const { text, mask } = this;
    if (mask === text) return text;
    return text.replace(EACH_SPECIAL, (found, at) => mask[at] === found ? found : NAMED[found]!);
  }
}

// A subclass leaves `String.prototype` in V8's slow form, and with it each method call on any
// string: `charCodeAt` takes six times as long. A walk along the prototypes restores the fast form.
for (const _ in new Markup(""));

/** Text as markup. If no special character of it is trusted, it stays a plain string. */
export function markup(text: string, mask: string = text): string | Markup {
  return SPECIAL.test(mask) ? new Markup(text, mask) : text;
}

/** The mask of markup. That of a plain string trusts nothing. */
export function maskOf(value: string | Markup): string {
  return typeof value === "string" ? value.replace(EACH_SPECIAL, "_") : value.mask;
}

/** A value as `===` should see it. */
export function unmarked(value: unknown): unknown {
  return value instanceof Markup ? value.text : value;
}

/** The pieces in a row, each as trusted as it was. */
export function concatenated(pieces: readonly (string | Markup)[]): string | Markup {
  let text = "";
  for (const piece of pieces) text += typeof piece === "string" ? piece : piece.text;
  if (pieces.every((piece) => typeof piece === "string")) return text;
  let mask = "";
  for (const piece of pieces) mask += maskOf(piece);
  return new Markup(text, mask);
}

/**
 * Applies `change`, which lays text out anew. What was trusted stays so, and what `change` adds is
 * data. To learn where the trusted characters go, it is run again with a stand-in for each of them.
 */
export function respaced(
  value: string | Markup,
  change: (text: string) => string,
): string | Markup {
  if (typeof value === "string") return change(value);
  const standIn = "\ue000";
  const text = change(value.text);
  const traced = change(
    value.text.replace(EACH_SPECIAL, (found, at) => value.mask[at] === found ? standIn : found),
  );
  const isTrusted = (at: number) => traced[at] === standIn;
  const keptLayout = text.replace(EACH_SPECIAL, (found, at) => isTrusted(at) ? standIn : found) ===
    traced;
  if (!keptLayout) {
    // `change` has acted on a special character, as `align` does when it removes its separators.
    const count = (within: string) => within.match(EACH_SPECIAL)?.length ?? 0;
    return value.mask === value.text && count(text) <= count(value.text) ? markup(text) : text;
  }
  return markup(text, text.replace(EACH_SPECIAL, (found, at) => isTrusted(at) ? found : "_"));
}
