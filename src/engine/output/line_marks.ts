/** Writes the `#line` marks of `--line-directives`. */
import { paths } from "../../files/paths.ts";
import { Macro, type Token } from "../../syntax/tokens.ts";
import { CReader } from "./c_reader.ts";
import { PLACEHOLDER } from "./placeholders.ts";
import { quoteC } from "./quoting.ts";

/**
 * Adds a `#line` mark to C text wherever the compiler's line number would differ from the
 * template's.
 */
export class LineMarks {
  /**
   * The file and the line that the compiler believes it is at. The file is unset if that is in
   * doubt.
   */
  #file: string | undefined;
  #line = 0;
  /** The line so far, with the lines that it continues. */
  #current = "";
  readonly #reader = new CReader();

  constructor(readonly lineEnding: () => string) {}

  apply(text: string, origin: Token | undefined): string {
    let result = "";
    let index = 0;
    for (const line of text.match(/[^\n]*\n|[^\n]+/g) ?? []) {
      if (
        origin && this.#current === "" && !/^\r?\n/.test(line) && this.#reader.allowsDirective(line)
      ) {
        result += this.#mark(origin, index);
      }
      result += line;
      this.#current += line;
      if (line.endsWith("\n")) this.#endLine();
      index++;
    }
    return result;
  }

  /**
   * Returns the mark for line `index` of what `origin` writes, or "" if none is needed. Copied text
   * advances through the template's lines, but all that a macro writes belongs to the macro's line.
   */
  #mark(origin: Token, index: number): string {
    const source = origin instanceof Macro ? origin.setting.source : origin.source;
    const line = source.lineAt(origin.start) + (origin instanceof Macro ? 0 : index);
    if (source.file === this.#file && line === this.#line) return "";
    [this.#file, this.#line] = [source.file, line];
    return `#line ${line} ${quoteC(paths.slashed(source.file))}${this.lineEnding()}`;
  }

  #endLine(): void {
    this.#line++;
    if (/\\[ \t]*\r?\n$/.test(this.#current.slice(-80))) return;
    const line = this.#current.replace(/\\[ \t]*\r?\n/g, "");
    this.#current = "";
    // The compiler's line number is in doubt after a branch of an `#if`, whose marks it may have
    // skipped, and after a deferred macro, which may write more lines.
    if (this.#reader.read(line) === "branch" || PLACEHOLDER.test(line)) this.#file = undefined;
  }
}
