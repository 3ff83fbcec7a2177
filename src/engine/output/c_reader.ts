/** Comments, strings and characters. What looks like code within them means nothing. */
const SPAN =
  /\/\/.*|\/\*|\b(?:u8|[uUL])?R"([^\s()\\]{0,16})\(|"(?:\\.|[^"\\])*"?|'(?:\\.|[^'\\])'/g;

const TOKEN = /[\w$\x80-\uffff]+|\S/g;

/** Their parentheses are surely no macro's. */
const KEYWORDS = new Set(["if", "for", "while", "switch", "return", "sizeof", "catch"]);

/** How far a possible macro call has come. Any name may be a macro, and any call may give one. */
interface Call {
  /** The parentheses that are open within it. */
  readonly depth: number;
  /** Whether a `(` would start one. */
  readonly named: boolean;
}

/** Follows C text line by line, just closely enough to know where a directive may stand. */
export class CReader {
  /** What ends the comment or raw string that the text is in. */
  #closer = "";
  /** The line so far without comments and strings. One of those may carry it over several lines. */
  #code = "";
  #call: Call = { depth: 0, named: false };
  /** For each open `#if`: how things stood before it, and whether its branch is `#if 0`. */
  readonly #conditions: { call: Call; isOff: boolean }[] = [];

  /**
   * Whether a directive may precede the line that starts with `start`. Among a macro's arguments it
   * is undefined behaviour, and between the name and the `(` it stops the call.
   */
  allowsDirective(start: string): boolean {
    const { depth, named } = this.#call;
    return this.#closer === "" && depth === 0 && (!named || /^\s*[^\s(/]/.test(start));
  }

  /** Takes a line with its continuations joined. Says if a branch of an `#if` ends with it. */
  read(line: string): "branch" | undefined {
    this.#strip(line);
    if (this.#closer) return;
    const code = this.#code;
    this.#code = "";
    const directive = /^\s*(?:#|%:)\s*(\w*)(.*)/s.exec(code);
    if (directive) return this.#directive(directive[1]!, directive[2]!);
    let { depth, named } = this.#call;
    for (const token of code.match(TOKEN) ?? []) {
      if (token === "(" && (named || depth > 0)) depth++;
      named = token === ")"
        ? depth > 0
        : /^(?!\d)[\w$\x80-\uffff]/.test(token) && !KEYWORDS.has(token);
      if (token === ")" && depth > 0) depth--;
    }
    this.#call = { depth, named };
  }

  /** Branches often each open the same call, and `#if 0` may hold anything. */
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
