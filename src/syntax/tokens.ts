import type { Location, SourceText } from "../base/source_text.ts";
import type { Hooks, Pair } from "./hooks.ts";

/** What differs between the macro languages' ways of reading a template. */
export interface Dialect {
  /** The original's rules for escapes. */
  readonly classic: boolean;
  /** Whether a body that starts with `//` or `/*` is code. */
  readonly slashComments: boolean;
}

/** Text to copy. It stands, unbroken, at `start` in the source. */
export class Text {
  constructor(readonly text: string, readonly source: SourceText, readonly start: number) {}
}

export type Token = Text | Macro;

/** A literal part of a macro's body. An escaped escape reads differently in code and in text. */
export interface Literal {
  readonly code: string;
  readonly text: string;
  readonly start: number;
}

/** Where a macro stands and how it was read. */
export interface Setting {
  readonly source: SourceText;
  readonly hooks: Hooks;
  readonly dialect: Dialect;
}

export type Kind = "code" | "value" | "command" | "comment" | "deferred";

export const OPENERS: ReadonlySet<string> = new Set(["if", "for", "define", "raw", "divert"]);
export const CLOSERS: ReadonlySet<string> = new Set(["elif", "else", "end"]);

const PLUS = 43, BAR = 124, DOT = 46, HASH = 35, SLASH = 47, COLON = 58;

export class Macro {
  readonly kind: Kind;
  /** It has the `+` prefix. */
  readonly eats: boolean;
  /** It has the `|` prefix. */
  readonly indents: boolean;
  /** A command's name. */
  readonly name: string;
  /** The body after its prefixes and a command's name, read as code. */
  readonly text: string;
  /** Whether inner macros have to run before the body is known. */
  readonly nested: boolean = false;
  /** The white space before a command that took its whole line. */
  margin: string | undefined = undefined;
  /** For the engine to keep the compiled body, so that a loop looks it up only once. */
  compiled: unknown = undefined;
  readonly #headLength: number;

  /** `body` is a string where it is exactly as typed. `end` lies after the end hook. */
  constructor(
    readonly setting: Setting,
    readonly pair: Pair,
    readonly start: number,
    readonly end: number,
    readonly body: string | readonly (Literal | Macro)[],
  ) {
    const head = typeof body === "string" ? body : leadingCode(body);
    const eats = this.eats = head.charCodeAt(0) === PLUS;
    let at = eats ? 1 : 0;
    if ((this.indents = head.charCodeAt(at) === BAR)) at++;
    const sign = head.charCodeAt(at);
    let name = "";
    if (sign === DOT) this.kind = "value";
    else if (sign === HASH) this.kind = "deferred";
    else if (sign === SLASH) {
      const isCode = setting.dialect.slashComments && /[/*]/.test(head.charAt(at + 1));
      this.kind = isCode ? "code" : "comment";
    } else if (sign === COLON) {
      const match = /^(\S*)(?:\r\n|\s)?/.exec(head.slice(at + 1))!;
      name = match[1]!;
      this.kind = name === "comment" ? "comment" : "command";
      at += match[0].length;
    } else this.kind = "code";
    this.name = name;
    this.#headLength = this.kind === "code" ? at : at + 1;
    this.text = head.slice(this.#headLength);
    if (typeof body !== "string" && !this.inert) {
      this.nested = body.some((part) => part instanceof Macro);
    }
  }

  /** Inner macros are balanced but not run. */
  get inert(): boolean {
    return this.kind === "comment" || this.kind === "deferred";
  }

  /** Whether it takes the whole line when it stands alone on one. */
  get takesLine(): boolean {
    const { name } = this;
    return name !== "" && (OPENERS.has(name) || CLOSERS.has(name) || name === "undivert");
  }

  /** {@link text}, read by the rules for text. */
  get argument(): string {
    if (typeof this.body === "string") return this.text;
    return this.body.map((part) => part.text).join("").slice(this.#headLength);
  }

  /** What a deferred macro writes: itself, less its prefixes and one `#`. */
  get postponed(): string {
    const { setting, pair, body } = this;
    if (!setting.dialect.classic || typeof body === "string") {
      return pair.beg + setting.source.text.slice(this.#sourceOffset(0), this.end);
    }
    return pair.beg + unescaped(this).slice(this.#headLength) + pair.end;
  }

  get location(): Location {
    return this.setting.source.locate(this.start);
  }

  get lastLine(): number {
    return this.setting.source.lineAt(this.end - 1);
  }

  /** Where the character at `offset` in {@link text} was typed. */
  locate(offset: number): Location {
    return this.setting.source.locate(this.#sourceOffset(offset));
  }

  /** The macro with what its inner macros wrote in their place. */
  resolved(written: readonly string[]): Macro {
    let next = 0;
    const body = (this.body as readonly (Literal | Macro)[]).map((part): Literal => {
      if (!(part instanceof Macro)) return part;
      const text = written[next++]!;
      // A negative start marks text that was never typed: all of it lies at the inner macro.
      return { code: text, text, start: ~part.start };
    });
    return new Macro(this.setting, this.pair, this.start, this.end, body);
  }

  /** {@link locate}, without keeping the surrounding chunk of the file in memory. */
  detached(): (offset: number) => Location {
    const { source } = this.setting;
    const shift = this.start - source.contextLength(this.start);
    const bodyStart = this.start + this.pair.beg.length;
    return locator(source.excerpt(this.start, this.end), shift, this.#spans(bodyStart));
  }

  #sourceOffset(offset: number): number {
    return mapOffset(this.#spans(this.start + this.pair.beg.length), offset);
  }

  #spans(bodyStart: number): Span[] {
    const parts = typeof this.body === "string"
      ? [{ code: this.body, start: bodyStart }]
      : this.body.map((part) => part instanceof Macro ? { code: " ", start: ~part.start } : part);
    let offset = -this.#headLength;
    return parts.map(({ code, start }) => [(offset += code.length) - code.length, start]);
  }
}

/** An offset in a macro's text, and where in the source the part that starts there lies. */
type Span = readonly [offset: number, start: number];

function mapOffset(spans: readonly Span[], offset: number): number {
  const [from, start] = spans.findLast(([from]) => from <= offset) ?? spans[0]!;
  return start < 0 ? ~start : start + offset - from;
}

function locator(source: SourceText, shift: number, spans: Span[]): (offset: number) => Location {
  return (offset) => source.locate(mapOffset(spans, offset) - shift);
}

function leadingCode(body: readonly (Literal | Macro)[]): string {
  let code = "";
  for (const part of body) {
    if (part instanceof Macro) break;
    code += part.code;
  }
  return code;
}

function unescaped({ body }: Macro): string {
  if (typeof body === "string") return body;
  return body.map((part) =>
    part instanceof Macro ? part.pair.beg + unescaped(part) + part.pair.end : part.code
  ).join("");
}
