import { MAX_DEPTH, RdocError } from "../error.ts";
import type { Markup, ParseOptions } from "../options.ts";
import type { Position } from "../tree.ts";
import { dedent } from "./lines.ts";

/** Stops a few small files that each include the next twice from running for ever. */
const MAX_INCLUDES = 10_000;

/** Carries out the `:include:` lines of one document, and refuses those that would never end. */
export class Includes {
  readonly #openFiles: (string | undefined)[];
  #count = 0;

  constructor(readonly options: ParseOptions, readonly markup: Markup) {
    this.#openFiles = [options.file];
  }

  /** Calls `read` with the text and the name of the file that the directive `at` names. */
  enter(name: string, at: Position, read: (text: string, file: string) => void): void {
    const refusal = (why: string, options?: ErrorOptions): RdocError =>
      new RdocError(`Cannot include "${name}": ${why}`, at, options);
    if (name === "") throw new RdocError(":include: needs a file name", at);
    if (!this.options.include) throw refusal("no include option was given");
    if (this.#openFiles.length > MAX_DEPTH) throw refusal(`includes nest over ${MAX_DEPTH} deep`);
    if (++this.#count > MAX_INCLUDES) throw refusal(`over ${MAX_INCLUDES} includes`);
    let found: { name: string; text: string };
    try {
      found = this.options.include(name, at.file);
    } catch (cause) {
      throw refusal(cause instanceof Error ? cause.message : String(cause), { cause });
    }
    if (this.#openFiles.includes(found.name)) throw refusal("it includes itself");
    this.#openFiles.push(found.name);
    try {
      read(this.markup === "markdown" ? found.text : uncomment(found.text), found.name);
    } finally {
      this.#openFiles.pop();
    }
  }
}

/** Text that is all one `#` comment, without the marks. Other text stays as it is. */
export function uncomment(text: string): string {
  const body = text.replace(/^\uFEFF/, "").replace(/^#.*coding[=:].*\r?\n/, "");
  if (!/^(?:#.*(?:\r?\n|$))+$/.test(body.trim())) return text;
  // `#--` and `#++` have no space after the mark, and must not set the margin.
  return dedent(body.replace(/^#+(?=--|\+\+)/gm, "# ").replace(/^#+/gm, ""));
}
