/** Follows C text just closely enough to know where a `#line` directive may stand. */

/** Matches the start of a comment, a string or a character, in which nothing counts as code. */
const SPAN =
  /\/\/.*|\/\*|\b(?:u8|[uUL])?R"([^\s()\\]{0,16})\(|"(?:\\.|[^"\\])*"?|'(?:\\.|[^'\\])'/g;

const TOKEN = /[\w$\x80-\uffff]+|\S/g;

/** The words that are followed by a parenthesis but are surely not the name of a C macro. */
const KEYWORDS = new Set(["if", "for", "while", "switch", "return", "sizeof", "catch"]);

/**
 * The reader's position within what may be the call of a C macro. Any name may be a macro, and any
 * call may expand to the name of another.
 */
interface MacroCall {
  /** How many parentheses are open within the call. */
  readonly depth: number;
  /** Whether a `(` at this point would start a call. */
  readonly afterName: boolean;
}

/** A reader that is given C text line by line. */
export class CReader {
  /** The text that will end the open comment or raw string, or "" if none is open. */
  #closer = "";
  /**
   * The code of the current line, without its comments and strings. If one of those spans several
   * lines, this does too.
   */
  #code = "";
  #call: MacroCall = { depth: 0, afterName: false };
  /** For each open `#if`: how things stood before it, and whether its branch is `#if 0`. */
  readonly #conditions: { call: MacroCall; isOff: boolean }[] = [];

  /**
   * Whether a directive may precede the line that starts with `start`. A directive among a C
   * macro's arguments is undefined behaviour, and one between the name and the `(` prevents the
   * call.
   */
  allowsDirective(start: string): boolean {
    const { depth, afterName } = this.#call;
    return this.#closer === "" && depth === 0 && (!afterName || /^\s*[^\s(/]/.test(start));
  }

  /**
   * Reads a line whose continuations are joined. Returns "branch" if it ends a branch of an `#if`.
   */
  read(line: string): "branch" | undefined {
    this.#strip(line);
    if (this.#closer) return;
    const code = this.#code;
    this.#code = "";
    const directive = /^\s*(?:#|%:)\s*(\w*)(.*)/s.exec(code);
    if (directive) return this.#directive(directive[1]!, directive[2]!);
    let { depth, afterName } = this.#call;
    for (const token of code.match(TOKEN) ?? []) {
      if (token === "(" && (afterName || depth > 0)) depth++;
      afterName = token === ")"
        ? depth > 0
        : /^(?!\d)[\w$\x80-\uffff]/.test(token) && !KEYWORDS.has(token);
      if (token === ")" && depth > 0) depth--;
    }
    this.#call = { depth, afterName };
  }

  /**
   * Follows `#if` and its branches. Each branch starts from the state before the `#if`, because
   * branches often each open the same call. What an `#if 0` holds is forgotten at its end.
   */
  #directive(name: string, rest: string): "branch" | undefined {
    if (/^if(?:n?def)?$/.test(name)) {
      this.#conditions.push({ call: this.#call, isOff: name === "if" && rest.trim() === "0" });
    }
    if (!/^(?:else|elif\w*|endif)$/.test(name)) return;
    const condition = name === "endif" ? this.#conditions.pop() : this.#conditions.at(-1);
    if (condition && (name !== "endif" || condition.isOff)) {
      [this.#call, condition.isOff] = [condition.call, false];
    }
    return "branch";
  }

  #strip(line: string): void {
    for (let at = 0;;) {
      if (this.#closer) {
        const end = line.indexOf(this.#closer, at);
        if (end < 0) return;
        [at, this.#closer] = [end + this.#closer.length, ""];
      }
      SPAN.lastIndex = at;
      const span = SPAN.exec(line);
      this.#code += line.slice(at, span?.index);
      if (!span) return;
      this.#code += span[0].startsWith("/") ? " " : '"';
      at = SPAN.lastIndex;
      this.#closer = span[0] === "/*" ? "*/" : span[1] === undefined ? "" : `)${span[1]}"`;
    }
  }
}
