import { MAX_HELD } from "../base/limits.ts";
import type { Location, SourceText } from "../base/source_text.ts";
import { ACTS_AS_HOOK, escapeInText } from "./escapes.ts";
import type { Hooks, Pair } from "./hooks.ts";
import { afterMacro, readMacro } from "./macro_reader.ts";
import { type Dialect, Macro, Text, type Token } from "./tokens.ts";
import { UNKNOWN, Window } from "./window.ts";

/** A longer run of blanks does not count as the white space round a command. */
const MAX_BLANKS = 64 * 1024;

/** An unfinished macro up to this long is read again after each chunk. */
const EAGER_LENGTH = 128 * 1024;

const RAW_END = /\+?\|?:end\s{0,16}/y;
const TRIMMING_RAW_END = /~?\+?\|?:end\s{0,16}~?/y;
const RAW_END_LENGTH = "~+|:end~".length + 16;

/**
 * Splits a template into text and macros. It is fed chunks, and what it yields does not depend on
 * where they are cut: whatever is still in doubt is read again, from its start, with more text.
 */
export class Scanner {
  #window: Window;
  #at = 0;
  #fed: string[] = [];
  #fedLength = 0;
  #queued: Macro | undefined;
  #raw = false;
  /** White space is being dropped, after a `~`. */
  #trimming = false;
  /** All that was read of the current line has been dropped in that way. */
  #lineTrimmed = false;

  /** `source` is the beginning of the file, often empty. */
  constructor(source: SourceText, hooks: Hooks, dialect: Dialect) {
    this.#window = new Window(source, false, hooks, dialect);
  }

  /** Whether everything has been read. */
  get done(): boolean {
    return this.#window.ended && this.#at >= this.#window.text.length && !this.#queued;
  }

  /** The end of what has been read into the window. */
  get frontier(): Location {
    return this.#window.source.locate(this.#window.text.length);
  }

  /** Adds the next chunk; `null` ends the file. */
  feed(chunk: string | null): void {
    const { source, text, hooks, dialect } = this.#window;
    if (chunk !== null) {
      this.#fed.push(chunk);
      this.#fedLength += chunk.length;
      // Waiting for a long macro to grow many times over keeps down the time and memory that its
      // copies take. The wait ends just past the limit.
      const unread = text.length - this.#at;
      const enough = Math.min(15 * unread, Math.max(0, MAX_HELD - unread) + EAGER_LENGTH);
      if (unread > EAGER_LENGTH && this.#fedLength < enough) return;
    }
    this.#window = new Window(source.from(this.#at, this.#fed), chunk === null, hooks, dialect);
    this.#at = source.contextLength(this.#at);
    this.#fed = [];
    this.#fedLength = 0;
  }

  /** The next token by `hooks`, or `undefined` at the end and when more text is needed. */
  next(hooks: Hooks): Token | undefined {
    const queued = this.#queued;
    if (queued) {
      this.#queued = undefined;
      return queued;
    }
    if (this.#fedLength > 0) return;
    let window = this.#window;
    if (hooks !== window.hooks) {
      window = this.#window = new Window(window.source, window.ended, hooks, window.dialect);
    }

    if (this.#trimming && !this.#trim(window)) return;
    return (this.#raw ? undefined : this.#simpleMacro(window)) ?? this.#anyToken(window);
  }

  /** Drops white space. Returns whether its end has been seen. */
  #trim(window: Window): boolean {
    const from = this.#at;
    this.#at = window.afterSpace(from, Math.min(window.nextInText(from), window.certain));
    this.#lineTrimmed ||= /[\r\n]/.test(window.text.slice(from, this.#at));
    this.#trimming = !window.knows(this.#at);
    return !this.#trimming;
  }

  /**
   * The common case, with none of the general one's questions: the next thing of note is a macro
   * that holds no escape or hook, and takes nothing round it. A property test holds the two equal.
   */
  #simpleMacro(window: Window): Token | undefined {
    const { text, hooks: { simplePair: pair } } = window;
    const start = window.nextInText(this.#at);
    if (pair === undefined || !window.has(pair.beg, start)) return;
    const from = start + pair.beg.length;
    const to = text.indexOf(pair.end, from);
    if (to < 0 || to >= window.certain || to - from > EAGER_LENGTH) return;
    if (window.nextInText(from) <= to) return;
    const macro = new Macro(window, pair, start, to + pair.end.length);
    if (macro.eats || macro.takesLine || macro.trimsBefore || text[to - 1] === "~") return;
    const before = this.#textTo(start);
    this.#moveTo(macro.end);
    if (before === undefined) return macro;
    this.#queued = macro;
    return before;
  }

  #anyToken(window: Window): Token | undefined {
    const { hooks } = window;
    for (let from = this.#at;;) {
      const at = window.nextInText(from);
      if (at >= window.certain) {
        return window.ended ? this.#textTo(at) : this.#textSureBefore(window.certain);
      }
      const pair = window.pairAt(at);
      if (this.#raw) {
        const ends = pair !== undefined && endsRaw(window, pair, at);
        if (ends === undefined) return this.#textSureBefore(at);
        if (ends) return this.#macro(pair!, at);
        from = at + 1;
        continue;
      }
      if (pair && (pair.beg.length > hooks.esc.length || !window.has(hooks.esc, at))) {
        from = window.afterNonMacro(pair, at);
        if (from === UNKNOWN) return this.#textSureBefore(at);
        if (from === 0) return this.#macro(pair, at);
        // The text is passed on at once, so that no later search starts within it.
        return this.#textTo(from);
      }

      const escape = escapeInText(window, at);
      if (escape === ACTS_AS_HOOK) return this.#macro(pair!, at);
      if (escape === undefined) return this.#textSureBefore(at);
      from = escape.end;
      if (escape.text.length === escape.end - at) {
        if (from > window.certain) return this.#textTo(from);
        continue;
      }
      if (at > this.#at) return this.#textTo(at);
      this.#moveTo(escape.end);
      return new Text(escape.text, window.source, at, escape.kind);
    }
  }

  #moveTo(offset: number): void {
    this.#at = offset;
    this.#lineTrimmed = false;
  }

  #textTo(end: number): Text | undefined {
    const start = this.#at;
    if (end <= start) return;
    this.#moveTo(end);
    return new Text(this.#window.text.slice(start, end), this.#window.source, start);
  }

  /** The text that no macro at `at` could take with it. */
  #textSureBefore(at: number): Text | undefined {
    const window = this.#window;
    const { trims } = window.hooks.rules;
    return this.#textTo(trims ? window.beforeSpace(at, this.#at) : this.#marginStart(at));
  }

  /** The macro at `start`, or the text before it. */
  #macro(pair: Pair, start: number): Token | undefined {
    const window = this.#window;
    const body = start + pair.beg.length;
    if (window.hooks.rules.trims && !window.knows(body)) return this.#textSureBefore(start);
    const trims = window.hooks.rules.trims && window.text[body] === "~";
    const margin = this.#marginStart(start);
    const textEnd = trims ? window.beforeSpace(start, this.#at) : margin;
    if (textEnd > this.#at) return this.#textTo(textEnd);

    const macro = readMacro(window, pair, start);
    if (!macro) return;
    const lineEnd = macro.takesLine && this.#startsLine(margin) ? restOfLine(window, macro) : 0;
    const end = lineEnd || afterMacro(window, macro);
    if (end === UNKNOWN) return;
    this.#raw = macro.name === "raw";
    if (lineEnd) macro.margin = trims ? "" : window.text.slice(margin, start);
    const blanks = lineEnd || trims ? undefined : this.#textTo(start);
    this.#moveTo(end);
    this.#trimming = macro.trimsAfter;
    this.#lineTrimmed = macro.trimsAfter && lineEnd > 0;
    if (!blanks) return macro;
    this.#queued = macro;
    return blanks;
  }

  /** The start of the line if only unread blanks lie between it and `end`; otherwise `end`. */
  #marginStart(end: number): number {
    const { text } = this.#window;
    const limit = Math.max(this.#at, end - MAX_BLANKS);
    let start = end;
    while (start > limit && isBlank(text.charCodeAt(start - 1))) start--;
    return start < end && this.#startsLine(start) ? start : end;
  }

  #startsLine(at: number): boolean {
    const { text, source } = this.#window;
    if (at === this.#at && this.#lineTrimmed) return true;
    if (at === 0) return source.column === 1;
    return text[at - 1] === "\n" || text[at - 1] === "\r" && text[at] !== "\n";
  }
}

function isBlank(code: number): boolean {
  return code === 32 || code === 9;
}

/** The start of the next line if only blanks follow the macro; otherwise 0. */
function restOfLine(window: Window, { end: from, pair, rules }: Macro): number {
  if (rules.tidyLines && pair.end.endsWith("\n")) return from;
  let at = from;
  while (at - from < MAX_BLANKS && isBlank(window.text.charCodeAt(at))) at++;
  if (window.afterCharacter(at) === UNKNOWN) return UNKNOWN;
  const ending = window.lineEndingAt(at);
  return ending > 0 || at === window.text.length ? at + ending : 0;
}

/** Whether the begin hook at `at` opens an `:end`; `undefined` if more text is needed. */
function endsRaw(window: Window, pair: Pair, at: number): boolean | undefined {
  const pattern = window.hooks.rules.trims ? TRIMMING_RAW_END : RAW_END;
  const body = pattern.lastIndex = at + pair.beg.length;
  if (pattern.test(window.text)) {
    for (let end = pattern.lastIndex; end > body; end--) {
      if (window.has(pair.end, end)) return true;
      if (!/[\s~]/.test(window.text[end - 1]!)) break;
    }
  }
  return window.knows(body + RAW_END_LENGTH) ? false : undefined;
}

/** The tokens of a text that is all at hand. */
export function scanAll(source: SourceText, hooks: Hooks, dialect: Dialect): Token[] {
  const scanner = new Scanner(source, hooks, dialect);
  scanner.feed(null);
  const tokens: Token[] = [];
  for (let token; (token = scanner.next(hooks));) tokens.push(token);
  return tokens;
}
