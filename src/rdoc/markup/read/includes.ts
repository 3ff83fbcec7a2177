/** Reads the files that `:include:` names, and cleans their text. */
import { MAX_DEPTH, RdocError } from "../error.ts";
import type { Markup, ParseOptions } from "../options.ts";
import type { Position } from "../tree.ts";
import { dedent } from "./lines.ts";

/**
 * The limit on includes in one document. Without it, a few small files that each include the next
 * twice would take almost for ever.
 */
const MAX_INCLUDES = 10_000;

/** Ruby's magic comment, such as `# coding: utf-8`, or the same in Vim's spelling. */
const MAGIC_COMMENT = String.raw`#[ \t]*(?:vim?:.*\b)?(?:file)?(?:en)?coding *[:=] *[\w.-]+[ :]*`;
/** The mode line of Emacs, such as `-*- mode: rdoc -*-`, with at most a comment's marks round it. */
const MODE_LINE = String.raw`[^\w\r\n]*-\*-.*-\*-[^\w\r\n]*`;
const CODING_LINE = String
  .raw`^\uFEFF?(?=.{0,200}[\r\n])(?:${MAGIC_COMMENT}|${MODE_LINE})(?:\r\n?|\n)`;

/** Carries out the `:include:` lines of one document, and refuses those that would never end. */
export class Includes {
  readonly #openFiles: (string | undefined)[];
  #count = 0;

  /**
   * If a file cannot be read, the error is passed to `onMissing`, or thrown if there is no
   * `onMissing`.
   */
  constructor(
    readonly options: ParseOptions,
    readonly markup: Markup,
    readonly onMissing?: (error: RdocError) => void,
  ) {
    this.#openFiles = [options.file];
  }

  /**
   * Includes the file `name` for the directive at `at`. Calls `read` with the file's text, its
   * name, and the number of lines that were dropped from its top.
   */
  enter(
    name: string,
    at: Position,
    read: (text: string, file: string, skipped: number) => void,
  ): void {
    const refusal = (why: string, options?: ErrorOptions): RdocError =>
      new RdocError(`Cannot include "${name}": ${why}`, at, options);
    if (name === "") throw new RdocError(":include: needs a file name", at);
    if (!this.options.include) throw refusal("no include option was given");
    if (this.#openFiles.length > MAX_DEPTH) throw refusal(`includes nest over ${MAX_DEPTH} deep`);
    if (++this.#count > MAX_INCLUDES) throw refusal(`over ${MAX_INCLUDES} includes`);
    let found: { name: string; text: string };
    try {
      found = find(this.options.include, name, at.file);
    } catch (cause) {
      const error = refusal(cause instanceof Error ? cause.message : String(cause), { cause });
      if (this.onMissing) return this.onMissing(error);
      throw error;
    }
    if (this.#openFiles.includes(found.name)) throw refusal("it includes itself");
    this.#openFiles.push(found.name);
    try {
      const text = withoutCodingLine(found.text, this.markup);
      const skipped = text === found.text ? 0 : 1;
      read(this.markup === "markdown" ? text : uncomment(text), found.name, skipped);
    } finally {
      this.#openFiles.pop();
    }
  }
}

/**
 * Finds the file `name`, which may hold spaces. If there is no such file, the first word alone is
 * tried, because RDoc reads only that.
 */
function find(
  include: NonNullable<ParseOptions["include"]>,
  name: string,
  from: string | undefined,
): { name: string; text: string } {
  try {
    return include(name, from);
  } catch (error) {
    if (!name.includes(" ")) throw error;
    try {
      return include(name.split(" ")[0]!, from);
    } catch {
      throw error;
    }
  }
}

/**
 * Drops a first line that names the encoding. The match is case-sensitive in Markdown, where
 * `# Encoding: x` is a heading.
 */
export function withoutCodingLine(text: string, markup: Markup): string {
  return text.replace(new RegExp(CODING_LINE, markup === "markdown" ? "" : "i"), "");
}

/** Removes the `#` marks from text that is all one comment. Other text is returned as it is. */
export function uncomment(text: string): string {
  const body = text.replace(/^\uFEFF/, "");
  if (!/^(?:#.*(?:\r?\n|$))+$/.test(body.trim())) return text;
  // `#--` and `#++` get a space after the `#`, so that they have the same indentation as the other
  // lines.
  return dedent(body.replace(/^#+(?=--|\+\+)/gm, "# ").replace(/^#+/gm, ""));
}
