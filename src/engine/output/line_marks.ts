import { paths } from "../../files/paths.ts";
import { Macro, type Token } from "../../syntax/tokens.ts";
import { PLACEHOLDER } from "./placeholders.ts";
import { quoteC } from "./quoting.ts";

/** What starts a stretch of C within which other such starts mean nothing. */
const C_SPAN =
  /\/\/.*|\/\*|\b(?:u8|[uUL])?R"([^\s()\\]{0,16})\(|"(?:\\.|[^"\\])*"?|'(?:\\.|[^'\\])'/g;

/** After these, a compiler may have skipped a mark. */
const BRANCH = /^\s*#\s*(?:else|elif\w*|endif)\b/;

/** Adds `#line` marks to C text wherever a compiler's count would stray from the template's. */
export class LineMarks {
  /** Where the compiler believes it is; no file, if that is in doubt. */
  #file: string | undefined;
  #line = 0;
  /** The line so far, with the lines that it continues. */
  #current = "";
  /** What ends the comment or raw string that the text is in. A mark there would be no mark. */
  #closer = "";

  constructor(readonly lineEnding: () => string) {}

  apply(text: string, origin: Token | undefined): string {
    let result = "";
    let index = 0;
    for (const line of text.match(/[^\n]*\n|[^\n]+/g) ?? []) {
      if (origin && this.#current === "" && this.#closer === "" && !/^\r?\n/.test(line)) {
        result += this.#mark(origin, index);
      }
      result += line;
      this.#current += line;
      if (line.endsWith("\n")) this.#endLine();
      index++;
    }
    return result;
  }

  /** Text advances through the template; all that a macro writes belongs to the macro's line. */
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
    if (BRANCH.test(line) || PLACEHOLDER.test(line)) this.#file = undefined;
    for (let at = 0;;) {
      if (this.#closer) {
        const end = line.indexOf(this.#closer, at);
        if (end < 0) return;
        [at, this.#closer] = [end + this.#closer.length, ""];
      }
      C_SPAN.lastIndex = at;
      const span = C_SPAN.exec(line);
      if (!span) return;
      at = C_SPAN.lastIndex;
      this.#closer = span[0] === "/*" ? "*/" : span[1] === undefined ? "" : `)${span[1]}"`;
    }
  }
}
