import { Fault } from "../base/fault.ts";
import type { Location, SourceText } from "../base/source_text.ts";
import { type Role, ROLES } from "./grammar.ts";
import { type Head, type Kind, readHead } from "./head.ts";
import type { Hooks, Pair } from "./hooks.ts";
import type { Rules } from "./rules.ts";

/** What the environment of a template has to say about how it reads. */
export interface Dialect {
  /** Whether a body that starts with `//` or `/*` is code. */
  readonly slashComments: boolean;
  /** The names of the user's own commands. They open no block and take no line. */
  readonly ownCommands?: { has(name: string): boolean };
}

/** What an escape acts on: a begin hook, another escape or white space (`plain`), or else. */
export type EscapeKind = "hook" | "plain" | "other";

/** Text to copy. It stands, unbroken, at `start` in the source, or is what an `escape` there gives. */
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

/** A literal part of a macro's body. An escaped escape reads differently in code and in text. */
export interface Literal {
  readonly code: string;
  readonly text: string;
  readonly start: number;
}

export function literal(source: string, start: number, end: number): Literal {
  const text = source.slice(start, end);
  return { code: text, text, start };
}

/** Where a macro stands and how it was read. */
export interface Setting {
  readonly source: SourceText;
  readonly hooks: Hooks;
  readonly dialect: Dialect;
}

export class Macro {
  /** The body after its prefixes and a command's name, read as code. */
  readonly text: string;
  /** The white space before a macro that took its whole line. */
  margin: string | undefined = undefined;
  /** It ends in a `~`, which is not part of its body. */
  trimsAfter = false;
  role: Role | undefined = undefined;
  /** For the engine to keep the compiled body, and the environment that it is for. */
  compiled: unknown = undefined;
  compiledBy: unknown = undefined;
  readonly #head: Head;

  /** `end` lies after the end hook. A body that is exactly as typed needs no `parts`. */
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

  /** It has the `+` prefix. */
  get eats(): boolean {
    return this.#head.eats;
  }

  /** It has the `|` prefix. */
  get indents(): boolean {
    return this.#head.indents;
  }

  /** It has the `~` prefix. */
  get trimsBefore(): boolean {
    return this.#head.trimsBefore;
  }

  /** It is a command, and not one of the user's own. */
  get builtIn(): boolean {
    return this.kind === "command" && !this.setting.dialect.ownCommands?.has(this.name);
  }

  /** A command's name. */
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

  /** Inner macros are balanced but not run. */
  get inert(): boolean {
    return this.kind === "comment" || this.kind === "deferred";
  }

  /** Whether it takes the whole line when it stands alone on one. */
  get takesLine(): boolean {
    const { kind, name } = this;
    if (this.rules.tidyLines) return kind !== "value" && kind !== "deferred";
    return this.builtIn && (ROLES.has(name) || name === "undivert" || name === "strict");
  }

  /** {@link text}, read by the rules for text. */
  get argument(): string {
    if (!this.parts) return this.text;
    return this.body.map((part) => part.text).join("").slice(this.#head.length);
  }

  /** What a deferred macro writes: itself, less its prefixes and one `#`. */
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

  /** An error at this macro, which need not be the one that is running. */
  fault(message: string, hint?: string): Fault {
    return new Fault(message, { location: this.location, hint });
  }

  /** Where the character at `offset` in {@link text} was typed. */
  locate(offset: number): Location {
    return this.setting.source.locate(this.#sourceOffset(offset));
  }

  /** The macro with what its inner macros wrote in their place. */
  resolved(written: readonly string[]): Macro {
    let next = 0;
    const body = this.body.map((part): Literal => {
      if (!(part instanceof Macro)) return part;
      const text = written[next++]!;
      // A negative start marks text that was never typed: all of it lies at the inner macro.
      return { code: text, text, start: ~part.start };
    });
    const macro = new Macro(this.setting, this.pair, this.start, this.end, body);
    macro.margin = this.margin;
    return macro;
  }

  /** {@link locate}, without keeping the surrounding chunk of the file in memory. */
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
  return body.map((part) =>
    part instanceof Macro ? part.pair.beg + unescaped(part) + part.pair.end : part.code
  ).join("");
}
