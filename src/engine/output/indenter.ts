/** Puts an indent before each non-empty line of a stream of text. */
export class Indenter {
  /** Whether the latest text ended a line; `undefined` before any text. */
  #atLineStart: boolean | undefined;

  /** `owed` is written before the next character, unless that ends the line. */
  constructor(readonly indent: string, public owed: string, readonly newline: "\n" | "\r") {}

  apply(text: string): string {
    if (text === "") return text;
    const first = text[0] === "\n" || text[0] === "\r" ? "" : this.owed;
    this.#note(text.endsWith("\n") || text.endsWith(this.newline));
    const lineEnds = this.newline === "\r" ? /[\r\n](?=[^\r\n])/g : /\n(?=[^\r\n])/g;
    return first + text.replace(lineEnds, `$&${this.indent}`);
  }

  /** Takes over again from an indenter that was at work within this one. */
  continueAfter(inner: Indenter): void {
    if (inner.#atLineStart !== undefined) this.#note(inner.#atLineStart);
  }

  #note(atLineStart: boolean): void {
    this.#atLineStart = atLineStart;
    this.owed = atLineStart ? this.indent : "";
  }
}
