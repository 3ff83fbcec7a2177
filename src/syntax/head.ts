/** Reads the head of a macro: the prefixes and the sign that tell what kind of macro it is. */

export type Kind = "code" | "value" | "command" | "comment" | "deferred";

/** The start of a macro's body: its prefixes, the sign of its kind, and a command's name. */
export class Head {
  /**
   * `length` counts all the characters of the head. The prefix `+` sets `eats`, `|` sets `indents`,
   * and `~` sets `trimsBefore`.
   */
  constructor(
    readonly kind: Kind,
    readonly length: number,
    readonly eats: boolean = false,
    readonly indents: boolean = false,
    readonly name: string = "",
    readonly trimsBefore: boolean = false,
  ) {}
}

const PLUS = 43, BAR = 124, DOT = 46, HASH = 35, SLASH = 47, COLON = 58, TILDE = 126;

const VALUE = new Head("value", 1);
const CODE = new Head("code", 0);

/**
 * Reads the head of the body that lies from `start` to `end`. With `slashComments`, a body that
 * starts with `//` or `/*` is code, and not a comment macro. With `trims`, a `~` may come first.
 */
export function readHead(
  text: string,
  start: number,
  end: number,
  slashComments: boolean,
  trims: boolean,
): Head {
  const first = start < end ? text.charCodeAt(start) : 0;
  if (first === DOT) return VALUE;
  if (first === TILDE && trims) {
    const { kind, length, eats, indents, name } = readHead(
      text,
      start + 1,
      end,
      slashComments,
      false,
    );
    return new Head(kind, length + 1, eats, indents, name, true);
  }
  if (first !== PLUS && first !== BAR && first !== HASH && first !== SLASH && first !== COLON) {
    return CODE;
  }
  const [all, plus, bar, sign, name = ""] = HEAD.exec(text.slice(start, end))!;
  const isCode = sign === undefined ||
    sign === "/" && slashComments && start + all.length < end &&
      /[/*]/.test(text[start + all.length]!);
  if (isCode) return new Head("code", plus!.length + bar!.length, plus !== "", bar !== "");
  const kind = name === "comment" ? "comment" : KINDS[sign[0]!]!;
  return new Head(kind, all.length, plus !== "", bar !== "", name);
}

const HEAD = /^(\+?)(\|?)([.#/]|:(\S*)(?:\r\n|\s)?)?/;

const KINDS: Record<string, Kind> = {
  ".": "value",
  "#": "deferred",
  "/": "comment",
  ":": "command",
};
