import { MAX_DEPTH, RdocError } from "../error.ts";
import type { ParseOptions } from "../options.ts";
import type { Position } from "../tree.ts";

/** A line with its indentation split off. A blank line has no text. */
export interface Line extends Position {
  indent: number;
  text: string;
}

/** Stops a few small files that each include the next twice from running for ever. */
const MAX_INCLUDES = 10_000;
const TAB_WIDTH = 8;
const DIRECTIVE = /^(\\?):([\w-]+):(?: (.*))?$/s;
const BUILT_IN = new Set(["include", "title", "stopdoc", "startdoc", "enddoc"]);

/** Splits a document into lines, carrying out its directives and dropping its private parts. */
export function readLines(text: string, options: ParseOptions): { lines: Line[]; title?: string } {
  const reader = new LineReader(options);
  reader.read(text, options.file, 0);
  return reader;
}

class LineReader {
  readonly lines: Line[] = [];
  title?: string;
  readonly #options: ParseOptions;
  readonly #directives: Map<string, NonNullable<ParseOptions["directives"]>[string]>;
  readonly #openFiles: (string | undefined)[] = [];
  #includes = 0;

  constructor(options: ParseOptions) {
    this.#options = options;
    this.#directives = new Map(Object.entries(options.directives ?? {}));
  }

  read(text: string, file: string | undefined, margin: number): void {
    let hiddenUntil: "++" | ":startdoc:" | undefined;
    this.#openFiles.push(file);
    for (const line of splitLines(text, file)) {
      // Indented, `--` is far more likely to be part of an example than to start a private part.
      const fence = line.indent === 0 ? line.text.trimEnd() : undefined;
      line.indent += margin;
      if (hiddenUntil) {
        const mark = hiddenUntil === "++" ? fence : line.text.trimEnd();
        if (mark === hiddenUntil) hiddenUntil = undefined;
        continue;
      }
      const [, escape, name = "", argument = ""] = DIRECTIVE.exec(line.text) ?? [];
      if (fence === "--") hiddenUntil = "++";
      else if (!BUILT_IN.has(name) && !this.#directives.has(name)) this.lines.push(line);
      else if (escape) this.lines.push({ ...line, text: line.text.slice(1) });
      else if (this.#directives.has(name)) this.#runCustom(name, argument.trim(), line);
      else if (name === "include") this.#include(argument.trim(), line);
      else if (name === "title") this.title = argument.trim() || undefined;
      else if (name === "stopdoc") hiddenUntil = ":startdoc:";
      else if (name === "enddoc") break;
    }
    this.#openFiles.pop();
  }

  #runCustom(name: string, argument: string, { file, line, indent }: Line): void {
    const markup = this.#directives.get(name)!(argument, { file, line });
    if (typeof markup !== "string") return;
    for (const added of splitLines(markup, file)) {
      this.lines.push({ ...added, line, indent: indent + added.indent });
    }
  }

  #include(name: string, at: Line): void {
    const refusal = (why: string, options?: ErrorOptions): RdocError =>
      new RdocError(`Cannot include "${name}": ${why}`, at, options);
    if (name === "") throw new RdocError(":include: needs a file name", at);
    if (!this.#options.include) throw refusal("no include option was given");
    if (this.#openFiles.length > MAX_DEPTH) throw refusal(`includes nest over ${MAX_DEPTH} deep`);
    if (++this.#includes > MAX_INCLUDES) throw refusal(`over ${MAX_INCLUDES} includes`);
    let found: { name: string; text: string };
    try {
      found = this.#options.include(name, at.file);
    } catch (cause) {
      throw refusal(cause instanceof Error ? cause.message : String(cause), { cause });
    }
    if (this.#openFiles.includes(found.name)) throw refusal("it includes itself");
    this.read(found.text, found.name, at.indent);
  }
}

function splitLines(text: string, file: string | undefined): Line[] {
  const rows = text.replace(/^\uFEFF/, "").replaceAll("\0", "\uFFFD").toWellFormed()
    .split(/\r\n?|\n/);
  if (rows.at(-1) === "") rows.pop();
  return rows.map((row, index) => {
    const spaced = row.includes("\t") ? expandTabs(row) : row;
    const indent = spaced.trim() === "" ? spaced.length : spaced.search(/[^ ]/);
    return { file, line: index + 1, indent, text: spaced.slice(indent) };
  });
}

/** Replaces each tab with the spaces that reach the next tab stop. */
export function expandTabs(row: string): string {
  return row.split("\t").reduce((left, cell) =>
    left + " ".repeat(TAB_WIDTH - left.length % TAB_WIDTH) + cell
  );
}
