/**
 * Escapes text for HTML, and defines markup. Markup is text that knows which of its characters
 * `--auto-escape` must leave alone. Such characters are called trusted.
 */

const NAMED: Record<string, string> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
  "'": "&#39;",
};

/** The entity for each character code. It is empty for a character that needs no escaping. */
const ENTITIES = Array.from({ length: 64 }, (_, code) => NAMED[String.fromCharCode(code)] ?? "");

const SPECIAL = /[&<>"']/;
const EACH_SPECIAL = /[&<>"']/g;

/** Makes text safe for an element's content and for a quoted attribute. */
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
 * Text in which some or all of the special characters (`&<>"'`) are trusted. A template's code sees
 * it as a string.
 *
 * The mask records the trust. It is a copy of the text with `_` in place of each special character
 * that is not trusted: the text `<b>&` with the mask `<b>_` is written as `<b>&amp;`. Text and mask
 * are cut and joined at the same offsets, so trust never passes to equal text elsewhere.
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

  /** The text that a `.` macro writes. Each special character is escaped, unless it is trusted. */
  get html(): string {
    const { text, mask } = this;
    if (mask === text) return text;
    return text.replace(EACH_SPECIAL, (found, at) => mask[at] === found ? found : NAMED[found]!);
  }
}

// Declaring a subclass of `String` makes V8 store `String.prototype` in a slow form. That slows
// each method call on any string: `charCodeAt` takes six times as long. This empty loop walks the
// prototypes, which makes V8 restore the fast form.
for (const _ in new Markup(""));

/** Makes markup of `text`. If no special character is trusted, the text stays a plain string. */
export function markup(text: string, mask: string = text): string | Markup {
  return SPECIAL.test(mask) ? new Markup(text, mask) : text;
}

/** Gives the mask of a value. In a plain string, no character is trusted. */
export function maskOf(value: string | Markup): string {
  return typeof value === "string" ? value.replace(EACH_SPECIAL, "_") : value.mask;
}

/** Turns markup into a plain string, so that `===` compares its text. Other values stay. */
export function unmarked(value: unknown): unknown {
  return value instanceof Markup ? value.text : value;
}

/** Joins the pieces. Each character is trusted in the result if it was in its piece. */
export function concatenated(pieces: readonly (string | Markup)[]): string | Markup {
  let text = "";
  for (const piece of pieces) text += typeof piece === "string" ? piece : piece.text;
  if (pieces.every((piece) => typeof piece === "string")) return text;
  let mask = "";
  for (const piece of pieces) mask += maskOf(piece);
  return new Markup(text, mask);
}

/**
 * Applies `change`, a function that lays text out anew, as `align` and `wrap` do. Trusted
 * characters stay trusted, and those that `change` adds are not. To learn where the trusted
 * characters end up, `change` is run a second time, on text with a stand-in for each of them.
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
    // The result is then trusted only if all the input was trusted, and the number of special
    // characters has not grown.
    const count = (within: string) => within.match(EACH_SPECIAL)?.length ?? 0;
    return value.mask === value.text && count(text) <= count(value.text) ? markup(text) : text;
  }
  return markup(text, text.replace(EACH_SPECIAL, (found, at) => isTrusted(at) ? found : "_"));
}
