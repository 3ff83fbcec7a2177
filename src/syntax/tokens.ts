/** Defines the two kinds of token that the scanner produces: text and macros. */
import { Fault } from "../base/fault.ts";
import type { Location, SourceText } from "../base/source_text.ts";
import { type Role, ROLES } from "./grammar.ts";
import { type Head, type Kind, readHead } from "./head.ts";
import type { Hooks, Pair } from "./hooks.ts";
import type { Rules } from "./rules.ts";

/** What the macro language and the user's commands change about how a template is scanned. */
export interface Dialect {
  /** Whether a body that starts with `//` or `/*` is code. */
  readonly slashComments: boolean;
  /**
   * The names of the user's own commands. Even one with a built-in's name is scanned as an ordinary
   * command, and so opens no block.
   */
  readonly ownCommands?: { has(name: string): boolean };
}

/**
 * What follows an escape: `hook` is a begin hook, `plain` is another escape or white space, and
 * `other` is anything else.
 */
export type EscapeKind = "hook" | "plain" | "other";

/**
 * Text to copy to the output. It is exactly what stands at `start` in the source, unless `escape`
 * is set: then it is what the escape sequence there stands for.
 */
export class Text {
  constructor(
    readonly text: string,
    readonly source: SourceText,
    readonly start: number,
    readonly escape?: EscapeKind,
  ) {}

  get location(): Location {
    return this.source.locate(this.start);
  }

  fault(message: string, offset: number): Fault {
    return new Fault(message, { location: this.source.locate(this.start + offset) });
  }
}

export type Token = Text | Macro;

/**
 * A piece of a macro's body that is not an inner macro. `code` is the piece as code sees it, and
 * `text` as a command's argument does. They differ only in escapes: a doubled escape, for example,
 * may stay doubled in one and be halved in the other.
 */
export interface Literal {
  readonly code: string;
  readonly text: string;
  readonly start: number;
}

export function literal(source: string, start: number, end: number): Literal {
  const text = source.slice(start, end);
  return { code: text, text, start };
}

/** The source that a macro stands in, and the hooks and dialect that it was scanned with. */
export interface Setting {
  readonly source: SourceText;
  readonly hooks: Hooks;
  readonly dialect: Dialect;
}

export class Macro {
  /** The body after its prefixes and a command's name, read as code. It stops at an inner macro. */
  readonly text: string;
  /**
   * The indentation that was dropped before a macro that is alone on its line, and has removed that
   * line. It is `undefined` for any other macro.
   */
  margin: string | undefined = undefined;
  /** True if the macro ends in a `~`, which is not part of its body. */
  trimsAfter = false;
  role: Role | undefined = undefined;
  /**
   * The engine keeps the compiled body here, and in `compiledBy` the `Language` that compiled it.
   */
  compiled: unknown = undefined;
  compiledBy: unknown = undefined;
  readonly #head: Head;

  /**
   * `start` is the offset of the begin hook, and `end` the offset after the end hook. `parts` are
   * the pieces of the body. They are left out if the body is exactly as typed.
   */
  constructor(
    readonly setting: Setting,
    readonly pair: Pair,
    readonly start: number,
    readonly end: number,
    readonly parts?: readonly (Literal | Macro)[],
  ) {
    const code = parts ? leadingCode(parts) : setting.source.text;
    const from = parts ? 0 : start + pair.beg.length;
    const to = parts ? code.length : end - pair.end.length;
    this.#head = readHead(code, from, to, setting.dialect.slashComments, this.rules.trims);
    this.text = code.slice(from + this.#head.length, to);
    if (this.builtIn) this.role = ROLES.get(this.name);
  }

  get rules(): Rules {
    return this.setting.hooks.rules;
  }

  get kind(): Kind {
    return this.#head.kind;
  }

  /** Whether the macro has the prefix `+`, which drops the character after the macro. */
  get eats(): boolean {
    return this.#head.eats;
  }

  /** Whether the macro has the prefix `|`, which indents the lines that it writes. */
  get indents(): boolean {
    return this.#head.indents;
  }

  /** Whether the macro has the prefix `~`, which drops the white space before the macro. */
  get trimsBefore(): boolean {
    return this.#head.trimsBefore;
  }

  /** Whether the macro is a command, and not one of the user's own. */
  get builtIn(): boolean {
    return this.kind === "command" && !this.setting.dialect.ownCommands?.has(this.name);
  }

  /** The name of a command. It is empty for any other macro. */
  get name(): string {
    return this.#head.name;
  }

  /** Whether inner macros have to run before the body is known. */
  get nested(): boolean {
    return this.parts !== undefined && !this.inert &&
      this.parts.some((part) => part instanceof Macro);
  }

  get body(): readonly (Literal | Macro)[] {
    const { setting, pair, parts } = this;
    const start = this.start + pair.beg.length;
    return parts ?? [literal(setting.source.text, start, this.end - pair.end.length)];
  }

  /**
   * Whether the macro is a comment or is deferred. Its inner macros must be closed, but do not run.
   */
  get inert(): boolean {
    return this.kind === "comment" || this.kind === "deferred";
  }

  /** Whether the macro removes its whole line from the output when it stands alone on one. */
  get takesLine(): boolean {
    const { kind, name } = this;
    if (this.rules.tidyLines) return kind !== "value" && kind !== "deferred";
    return this.builtIn && (ROLES.has(name) || name === "undivert" || name === "strict");
  }

  /** The argument of a command. It is {@link text}, but with its escapes read as in text. */
  get argument(): string {
    if (!this.parts) return this.text;
    return this.body.map((part) => part.text).join("").slice(this.#head.length);
  }

  /**
   * The text that a deferred macro writes, which is the macro itself without its prefixes and its
   * first `#`.
   */
  get postponed(): string {
    const { setting, pair } = this;
    if (!this.rules.dropsEscapes) {
      return pair.beg + setting.source.text.slice(this.#sourceOffset(0), this.end);
    }
    return pair.beg + unescaped(this).slice(this.#head.length) + pair.end;
  }

  get location(): Location {
    return this.setting.source.locate(this.start);
  }

  get lastLine(): number {
    return this.setting.source.lineAt(this.end - 1);
  }

  /** Makes an error that points to this macro, even if another macro is running. */
  fault(message: string, hint?: string): Fault {
    return new Fault(message, { location: this.location, hint });
  }

  /** Where the character at `offset` in {@link text} was typed. */
  locate(offset: number): Location {
    return this.setting.source.locate(this.#sourceOffset(offset));
  }

  /**
   * Returns a copy of the macro in which each inner macro is replaced by the text that it wrote.
   */
  resolved(written: readonly string[]): Macro {
    let next = 0;
    const body = this.body.map((part): Literal => {
      if (!(part instanceof Macro)) return part;
      const text = written[next++]!;
      // This text is not in the source. Its start is stored as a negative number, which makes
      // `mapOffset` map all of the text to the start of the inner macro.
      return { code: text, text, start: ~part.start };
    });
    const macro = new Macro(this.setting, this.pair, this.start, this.end, body);
    macro.margin = this.margin;
    return macro;
  }

  /** Returns a function like {@link locate} that does not keep the file's whole chunk in memory. */
  detached(): (offset: number) => Location {
    const { source } = this.setting;
    const shift = this.start - source.contextLength(this.start);
    return locator(source.excerpt(this.start, this.end), shift, this.#spans());
  }

  #sourceOffset(offset: number): number {
    return mapOffset(this.#spans(), offset);
  }

  #spans(): Span[] {
    const parts = this.body.map((part) =>
      part instanceof Macro ? { code: " ", start: ~part.start } : part
    );
    let offset = -this.#head.length;
    return parts.map(({ code, start }) => [(offset += code.length) - code.length, start]);
  }
}

/** One part of a macro's body: its offset in the macro's text, and its start in the source. */
type Span = readonly [offset: number, start: number];

function mapOffset(spans: readonly Span[], offset: number): number {
  const [from, start] = spans.findLast(([from]) => from <= offset) ?? spans[0]!;
  return start < 0 ? ~start : start + offset - from;
}

function locator(source: SourceText, shift: number, spans: Span[]): (offset: number) => Location {
  return (offset) => source.locate(mapOffset(spans, offset) - shift);
}

/** The code of a body up to its first inner macro. */
function leadingCode(body: readonly (Literal | Macro)[]): string {
  let code = "";
  for (const part of body) {
    if (part instanceof Macro) break;
    code += part.code;
  }
  return code;
}

/** Gives the whole body, with its inner macros, after its escapes have been applied as in code. */
function unescaped({ body }: Macro): string {
  return body.map((part) =>
    part instanceof Macro ? part.pair.beg + unescaped(part) + part.pair.end : part.code
  ).join("");
}
