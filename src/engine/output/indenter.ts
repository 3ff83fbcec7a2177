/** Indents the text that a macro with the `|` prefix writes. */

const [LF, CR] = [10, 13];

/** Puts an indent before each non-empty line of a stream of text. */
export class Indenter {
  /** Whether the latest text ended a line; `undefined` before any text. */
  #atLineStart: boolean | undefined;

  /**
   * `owed` is the white space to write before the next character, unless that character ends the
   * line.
   */
  constructor(readonly indent: string, public owed: string, readonly newline: "\n" | "\r") {}

  apply(text: string): string {
    if (text === "") return text;
    const newline = this.newline === "\r" ? CR : LF;
    let code = text.charCodeAt(0);
    let done = code === LF || code === CR ? "" : this.owed;
    let from = 0;
    for (let at = 1; at < text.length; at++) {
      const startsLine = code === LF || code === newline;
      code = text.charCodeAt(at);
      if (!startsLine || code === LF || code === CR) continue;
      done += text.slice(from, at) + this.indent;
      from = at;
    }
    this.#note(code === LF || code === newline);
    return done + (from === 0 ? text : text.slice(from));
  }

  /** Takes over from the indenter of a nested `|` macro that has ended. */
  continueAfter(inner: Indenter): void {
    if (inner.#atLineStart !== undefined) this.#note(inner.#atLineStart);
  }

  #note(atLineStart: boolean): void {
    this.#atLineStart = atLineStart;
    this.owed = atLineStart ? this.indent : "";
  }
}
