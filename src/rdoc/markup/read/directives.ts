import { isMarkup, type Markup, type ParseOptions } from "../options.ts";
import { Includes } from "./includes.ts";
import { type Line, splitLines } from "./lines.ts";

/** A line's text that is a directive: its backslash, if any, its name and its argument. */
export const DIRECTIVE = /^(\\?):([\w-]+):(?: (.*))?$/s;

/** These speak of the code beside a comment, and say nothing in a page. */
const FOR_CODE =
  "nodoc doc notnew not_new not-new arg args yield yields call-seq category section main";
const SILENT = new Set(FOR_CODE.split(" "));
const BUILT_IN = new Set([
  ...SILENT,
  "include",
  "title",
  "markup",
  "stopdoc",
  "startdoc",
  "enddoc",
]);
const CODE_FENCE = /^(?:`{3,}(?!.*`)|~{3,})/;

/** A document once its directives are carried out and its private parts are dropped. */
export interface Prepared {
  readonly lines: Line[];
  readonly markup: Markup;
  readonly title?: string;
  readonly main?: string;
}

export function prepare(text: string, options: ParseOptions): Prepared {
  const reader = new LineReader(options, markupOf(text, options));
  reader.read(text, options.file, 0);
  return reader;
}

/** An indented `:markup:`, or one after a fence, is part of an example. */
function markupOf(text: string, { markup = "rdoc", directives = {} }: ParseOptions): Markup {
  if (!isMarkup(markup)) {
    throw new TypeError(`Cannot read "${markup}": use rdoc, markdown, tomdoc or rd`);
  }
  const named = /^\uFEFF?:markup: +(\w+)\s*$|^(?:```|~~~)/m.exec(text)?.[1]?.toLowerCase();
  return isMarkup(named) && !Object.hasOwn(directives, "markup") ? named : markup;
}

/** Tells, line by line, whether Markdown is within fenced code. */
export function codeFences(): (text: string) => boolean {
  let open: string | undefined;
  return (text) => {
    const fence = CODE_FENCE.exec(text)?.[0];
    if (open === undefined) open = fence;
    else if (fence?.startsWith(open) && text.trimEnd() === fence) open = undefined;
    return open !== undefined;
  };
}

class LineReader {
  readonly lines: Line[] = [];
  title?: string;
  main?: string;
  readonly #directives: Map<string, NonNullable<ParseOptions["directives"]>[string]>;
  readonly #includes: Includes;

  constructor(options: ParseOptions, readonly markup: Markup) {
    this.#directives = new Map(Object.entries(options.directives ?? {}));
    this.#includes = new Includes(options, markup);
  }

  read(text: string, file: string | undefined, margin: number): void {
    const isMarkdown = this.markup === "markdown";
    const inCode = isMarkdown ? codeFences() : () => false;
    let hiddenUntil: "++" | ":startdoc:" | undefined;
    for (const line of splitLines(text, file, isMarkdown)) {
      // Indented, `--` is far more likely to be part of an example than to start a private part.
      const fence = line.indent === 0 && !isMarkdown ? line.text.trimEnd() : undefined;
      line.indent += margin;
      if (hiddenUntil) {
        const mark = hiddenUntil === "++" ? fence : line.text.trimEnd();
        if (mark === hiddenUntil) hiddenUntil = undefined;
        continue;
      }
      const [, escape, name = "", rest = ""] = !inCode(line.text) && DIRECTIVE.exec(line.text) ||
        [];
      const argument = rest.trim();
      if (fence === "--") hiddenUntil = "++";
      else if (!BUILT_IN.has(name) && !this.#directives.has(name)) this.lines.push(line);
      else if (escape) this.lines.push({ ...line, text: line.text.slice(1) });
      else if (this.#directives.has(name)) this.#runCustom(name, argument, line);
      else if (name === "stopdoc") hiddenUntil = ":startdoc:";
      else if (name === "enddoc") break;
      else this.#run(name, argument, line);
    }
  }

  #run(name: string, argument: string, line: Line): void {
    if (name === "include") {
      this.#includes.enter(argument, line, (text, file) => this.read(text, file, line.indent));
    } else if (name === "title") {
      this.title = argument || undefined;
    } else if (name === "markup" && !isMarkup(argument.toLowerCase())) {
      this.lines.push(line);
    } else if (name !== "startdoc") {
      if (name === "main") this.main = argument || undefined;
      this.lines.push({ ...line, text: "" });
    }
  }

  #runCustom(name: string, argument: string, { file, line, indent }: Line): void {
    const markup = this.#directives.get(name)!(argument, { file, line });
    if (typeof markup !== "string") return;
    for (const added of splitLines(markup, file)) {
      this.lines.push({ ...added, line, indent: indent + added.indent });
    }
  }
}
