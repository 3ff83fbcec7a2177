/** Scans a file that may be half written, and goes on after a macro that lacks its end hook. */
import { Fault } from "../../base/fault.ts";
import { SourceText } from "../../base/source_text.ts";
import type { Hooks } from "../../syntax/hooks.ts";
import { Scanner } from "../../syntax/scanner.ts";
import { type Dialect, literal, Macro, type Token } from "../../syntax/tokens.ts";
import { Window } from "../../syntax/window.ts";

/**
 * Scanning stops after this many unclosed macros. Each costs a scan to the end of the file, and a
 * file with so many is hardly a template.
 */
const MAX_UNCLOSED = 20;

/** A scanner that reports an unclosed macro, and then assumes that the macro ends with its line. */
export class TolerantScanner {
  /** The macros that had no end hook. */
  readonly unclosed: Set<Macro> = new Set();
  #scanner: Scanner | undefined = undefined;
  /** The end of the latest token. */
  #at = 0;

  constructor(
    readonly source: SourceText,
    readonly dialect: Dialect,
    readonly report: (fault: Fault) => void,
  ) {}

  next(hooks: Hooks): Token | undefined {
    if (this.unclosed.size >= MAX_UNCLOSED) return;
    if (!this.#scanner) {
      const rest = blankedBefore(this.source, this.#at);
      this.#scanner = new Scanner(rest, hooks, this.dialect);
      this.#scanner.feed(null);
    }
    try {
      const token = this.#scanner.next(hooks);
      if (token instanceof Macro) this.#at = token.end;
      else if (token) {
        this.#at = token.start + token.text.length + (token.escape ? hooks.esc.length : 0);
      }
      return token;
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      return this.#recover(error, hooks);
    }
  }

  #recover({ message, hint }: Fault, hooks: Hooks): Macro | undefined {
    const window = new Window(this.source, true, hooks, this.dialect);
    const start = nextHook(window, this.#at);
    this.report(new Fault(message, { hint, location: this.source.locate(start) }));
    const pair = window.pairAt(start);
    if (!pair) return;
    const body = start + pair.beg.length;
    const line = /\s*[^\r\n]*/y;
    line.lastIndex = body;
    line.test(window.text);
    this.#at = Math.min(line.lastIndex, nextHook(window, body));
    this.#scanner = undefined;
    const macro = new Macro(window, pair, start, this.#at, [literal(window.text, body, this.#at)]);
    this.unclosed.add(macro);
    return macro;
  }
}

function nextHook(window: Window, from: number): number {
  let at = window.nextInText(from);
  while (at < window.text.length && !window.pairAt(at)) at = window.nextInText(at + 1);
  return at;
}

/** Replaces the characters of `text` with spaces, but keeps all its offsets, lines and columns. */
export function blanked(text: string): string {
  return text.replace(/[^\r\n\ud800-\udfff]/g, " ");
}

function blankedBefore(source: SourceText, end: number): SourceText {
  const { file, text } = source;
  return end === 0 ? source : new SourceText(file, blanked(text.slice(0, end)) + text.slice(end));
}
