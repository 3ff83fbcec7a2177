/** Splits a template into tokens of text and macros, as its chunks arrive. */
import { MAX_HELD } from "../base/limits.ts";
import type { Location, SourceText } from "../base/source_text.ts";
import { ACTS_AS_HOOK, escapeInText } from "./escapes.ts";
import type { Hooks, Pair } from "./hooks.ts";
import { afterMacro, readMacro } from "./macro_reader.ts";
import { type Dialect, Macro, Text, type Token } from "./tokens.ts";
import { UNKNOWN, Window } from "./window.ts";

/** The longest run of spaces and tabs that is dropped beside a macro that is alone on its line. */
const MAX_BLANKS = 64 * 1024;

/**
 * An unfinished macro up to this length is scanned again after each chunk. A longer one is scanned
 * again only after many chunks.
 */
const EAGER_LENGTH = 128 * 1024;

/** Matches the body of the `:end` macro that ends a `:raw` block. */
const RAW_END = /\+?\|?:end\s{0,16}/y;
const TRIMMING_RAW_END = /~?\+?\|?:end\s{0,16}~?/y;
const RAW_END_LENGTH = "~+|:end~".length + 16;

/**
 * The scanner is fed a file chunk by chunk, and its tokens do not depend on where the chunks are
 * cut. If the meaning of some text depends on what follows, the scanner waits for the next chunk
 * and reads that text again from its start.
 */
export class Scanner {
  #window: Window;
  #at = 0;
  /** The chunks that have been fed, but are not in the window yet. */
  #fed: string[] = [];
  #fedLength = 0;
  /** A macro that has been read, and is handed out after the text before it. */
  #queued: Macro | undefined;
  /** True within a `:raw` block, where only its `:end` is a macro. */
  #raw = false;
  /** True while the white space after a closing `~` is being dropped. */
  #trimming = false;
  /**
   * True if a `~` has dropped all of the current line so far. A macro that comes next then counts
   * as the first thing on its line.
   */
  #lineTrimmed = false;

  /** `source` is the beginning of the file, often empty. */
  constructor(source: SourceText, hooks: Hooks, dialect: Dialect) {
    this.#window = new Window(source, false, hooks, dialect);
  }

  /** Whether the file has ended and all its tokens have been handed out. */
  get done(): boolean {
    return this.#window.ended && this.#at >= this.#window.text.length && !this.#queued;
  }

  /** The place in the file where the text in the window ends. */
  get frontier(): Location {
    return this.#window.source.locate(this.#window.text.length);
  }

  /** Adds the next chunk; `null` ends the file. */
  feed(chunk: string | null): void {
    const { source, text, hooks, dialect } = this.#window;
    if (chunk !== null) {
      this.#fed.push(chunk);
      this.#fedLength += chunk.length;
      // Each new window copies the unread text. To save time and memory, a long unfinished macro
      // must grow many times over before it is copied again. The wait ends just past MAX_HELD, so
      // that a macro which is too long is still reported.
      const unread = text.length - this.#at;
      const enough = Math.min(15 * unread, Math.max(0, MAX_HELD - unread) + EAGER_LENGTH);
      if (unread > EAGER_LENGTH && this.#fedLength < enough) return;
    }
    this.#window = new Window(source.copyFrom(this.#at, this.#fed), chunk === null, hooks, dialect);
    this.#at = source.contextLength(this.#at);
    this.#fed = [];
    this.#fedLength = 0;
  }

  /**
   * Reads the next token with `hooks`. Returns `undefined` at the end of the file, and when more
   * text is needed.
   */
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

  /** Skips the white space after a closing `~`. Returns false if the next chunk may hold more. */
  #trim(window: Window): boolean {
    const from = this.#at;
    this.#at = window.afterSpace(from, Math.min(window.nextInText(from), window.certain));
    this.#lineTrimmed ||= /[\r\n]/.test(window.text.slice(from, this.#at));
    this.#trimming = !window.knows(this.#at);
    return !this.#trimming;
  }

  /**
   * The fast path of `#anyToken`. It applies if a begin hook comes before any escape, and its macro
   * holds no escape or hook and drops no text round it. A property test holds the two paths equal.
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

  /** The general path, which also handles escapes, `:raw` blocks and the end of a chunk. */
  #anyToken(window: Window): Token | undefined {
    const { hooks } = window;
    for (let from = this.#at;;) {
      const at = window.nextInText(from);
      if (at >= window.certain) {
        return window.ended ? this.#textTo(at) : this.#certainTextBefore(window.certain);
      }
      const pair = window.pairAt(at);
      if (this.#raw) {
        const ends = pair !== undefined && endsRaw(window, pair, at);
        if (ends === undefined) return this.#certainTextBefore(at);
        if (ends) return this.#macro(pair!, at);
        from = at + 1;
        continue;
      }
      if (pair && (pair.beg.length > hooks.esc.length || !window.has(hooks.esc, at))) {
        from = window.afterNonMacro(pair, at);
        if (from === UNKNOWN) return this.#certainTextBefore(at);
        if (from === 0) return this.#macro(pair, at);
        // This begin hook is text. Return it now, so that no later search starts within it.
        return this.#textTo(from);
      }

      const escape = escapeInText(window, at);
      if (escape === ACTS_AS_HOOK) return this.#macro(pair!, at);
      if (escape === undefined) return this.#certainTextBefore(at);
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

  /** Consumes the text up to `end`, and returns it as a token unless it is empty. */
  #textTo(end: number): Text | undefined {
    const start = this.#at;
    if (end <= start) return;
    this.#moveTo(end);
    return new Text(this.#window.text.slice(start, end), this.#window.source, start);
  }

  /**
   * Consumes the text before `at`, except for the white space that a macro at `at` might drop. The
   * scanner does this when it needs more text to tell what stands there.
   */
  #certainTextBefore(at: number): Text | undefined {
    const window = this.#window;
    const { trims } = window.hooks.rules;
    return this.#textTo(trims ? window.beforeSpace(at, this.#at) : this.#marginStart(at));
  }

  /** Reads the macro at `start`. If unread text stands before the macro, that is returned first. */
  #macro(pair: Pair, start: number): Token | undefined {
    const window = this.#window;
    const body = start + pair.beg.length;
    if (window.hooks.rules.trims && !window.knows(body)) return this.#certainTextBefore(start);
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

  /**
   * Returns the start of the line if only unread spaces and tabs precede `end` on it, and otherwise
   * `end`.
   */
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

/**
 * Returns the start of the next line if only spaces and tabs follow the macro, and otherwise 0.
 * Returns `UNKNOWN` if more text is needed.
 */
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

/** Scans a whole text at once, with hooks that do not change. */
export function scanAll(source: SourceText, hooks: Hooks, dialect: Dialect): Token[] {
  const scanner = new Scanner(source, hooks, dialect);
  scanner.feed(null);
  const tokens: Token[] = [];
  for (let token; (token = scanner.next(hooks));) tokens.push(token);
  return tokens;
}
