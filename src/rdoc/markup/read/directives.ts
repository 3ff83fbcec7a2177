/** Carries out the directives of a page, for `parse` and for the pages of API documentation. */
import type { RdocError } from "../error.ts";
import { isMarkup, type Markup, type ParseOptions } from "../options.ts";
import { BUILT_IN, codeFences, directiveIn, type DirectiveLine } from "./directive_line.ts";
import { Includes, withoutCodingLine } from "./includes.ts";
import { type Line, splitLines } from "./lines.ts";

/** Matches a directive that is hidden from other viewers in a `#` or HTML comment. */
const COMMENTED_DIRECTIVE = /^(?:#|<!--) *(:(?:markup|title|main): .*?)(?: *-->)?$/gim;
const FIRST_LINES = /^(?:.*\r?\n?){3}/;

/** A document once its directives are carried out and its private parts are dropped. */
export interface Prepared {
  readonly lines: Line[];
  readonly markup: Markup;
  readonly title?: string;
  readonly main?: string;
}

/**
 * Carries out a document's directives. If `onMissing` is given, an `:include:` whose file cannot be
 * read is reported to it and left out.
 */
export function prepare(
  source: string,
  options: ParseOptions,
  onMissing?: (error: RdocError) => void,
): Prepared {
  const text = source.replace(/^\uFEFF/, "")
    .replace(FIRST_LINES, (head) => head.replace(COMMENTED_DIRECTIVE, "$1"));
  const markup = markupOf(text, options);
  const reader = new LineReader(options, markup, new Includes(options, markup, onMissing));
  const body = withoutCodingLine(text, markup);
  reader.read(body, options.file, 0, body === text ? 0 : 1);
  return reader;
}

/**
 * Finds the document's markup. A `:markup:` that is indented, or follows a code fence, is taken for
 * part of an example.
 */
function markupOf(text: string, { markup = "rdoc", directives = {} }: ParseOptions): Markup {
  if (!isMarkup(markup)) {
    throw new TypeError(`Cannot read "${markup}": use rdoc, markdown, tomdoc or rd`);
  }
  const named = /^:markup: *(\w+)\s*$|^(?:```|~~~)/im.exec(text)?.[1]?.toLowerCase();
  return isMarkup(named) && !Object.hasOwn(directives, "markup") ? named : markup;
}

class LineReader {
  readonly lines: Line[] = [];
  title?: string;
  main?: string;
  readonly #directives: Map<string, NonNullable<ParseOptions["directives"]>[string]>;

  constructor(options: ParseOptions, readonly markup: Markup, readonly includes: Includes) {
    this.#directives = new Map(Object.entries(options.directives ?? {}));
  }

  /**
   * Adds the lines of `text`, indented by `margin`. `skipped` is the number of lines in `file`
   * before `text`.
   */
  read(text: string, file: string | undefined, margin: number, skipped: number): void {
    const isMarkdown = this.markup === "markdown";
    const inCode = isMarkdown ? codeFences() : () => false;
    let hiddenUntil: "++" | ":startdoc:" | undefined;
    for (const line of splitLines(text, file, isMarkdown)) {
      // Only a `--` at the margin starts a private part. An indented one is far more likely to be
      // part of an example.
      const fence = line.indent === 0 && !isMarkdown ? line.text.trimEnd() : undefined;
      line.indent += margin;
      line.line += skipped;
      if (hiddenUntil) {
        const mark = hiddenUntil === "++" ? fence : line.text.trimEnd().toLowerCase();
        if (mark === hiddenUntil) hiddenUntil = undefined;
        continue;
      }
      const directive = inCode(line.text) ? undefined : directiveIn(line.text);
      const custom = directive &&
        (this.#directives.get(directive.word) ?? this.#directives.get(directive.name));
      if (fence === "--") hiddenUntil = "++";
      else if (!directive) this.lines.push(line);
      else if (directive.unescaped) this.lines.push({ ...line, text: directive.unescaped });
      else if (custom) this.#insert(custom(directive.argument, { file, line: line.line }), line);
      else if (directive.name === "stopdoc") hiddenUntil = ":startdoc:";
      else if (directive.name === "enddoc") break;
      else this.#run(directive, line);
    }
  }

  #run({ name, argument }: DirectiveLine, line: Line): void {
    const isKnown = name === "markup"
      ? isMarkup(argument.toLowerCase())
      : BUILT_IN.has(name) || name === "call-seq";
    if (!isKnown) {
      this.lines.push(line);
    } else if (name === "include") {
      this.includes.enter(
        argument,
        line,
        (text, file, skipped) => this.read(text, file, line.indent, skipped),
      );
    } else if (name === "title") {
      this.title = argument || undefined;
    } else if (name !== "startdoc") {
      if (name === "main") this.main = argument || undefined;
      this.lines.push({ ...line, text: "" });
    }
  }

  /** Puts the markup that a custom directive returned in the place of its line. */
  #insert(markup: string | void, { file, line, indent }: Line): void {
    if (typeof markup !== "string") return;
    for (const added of splitLines(markup, file)) {
      this.lines.push({ ...added, line, indent: indent + added.indent });
    }
  }
}
