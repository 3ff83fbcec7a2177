/** Reads a page of API documentation, such as a README. */
import { RdocError } from "../markup/error.ts";
import type { Markup } from "../markup/options.ts";
import { prepare } from "../markup/read/directives.ts";
import { uncomment, withoutCodingLine } from "../markup/read/includes.ts";
import { joinLines } from "../markup/read/lines.ts";
import type { ApiPage } from "./api.ts";
import type { SourceFile } from "./source_file.ts";

/** Reads a file that is all text. An `:include:` that fails is a warning, and is left out. */
export function readPage(file: SourceFile, markup: Markup = file.markup): ApiPage | undefined {
  const warn = ({ message, file: path, line }: RdocError) => {
    const above = path === file.path ? file.text.split("\n", line - 1) : [];
    file.warn(message, above.reduce((offset, row) => offset + row.length + 1, 0));
  };
  // A page may be written as one `#` comment, below a coding line. A blank line takes that line's
  // place, so that line numbers stay right.
  const body = withoutCodingLine(file.text, markup);
  const text = body === file.text ? body : `\n${body}`;
  try {
    const source = markup === "rdoc" ? uncomment(text) : text;
    const prepared = prepare(source, { file: file.path, markup, include: file.include }, warn);
    const { title, main, lines } = prepared;
    if (title) file.site.title ??= title;
    if (main) file.site.main = main;
    const comment = joinLines(lines).trimEnd();
    return { comment, markup: prepared.markup, file: file.name, line: 1, ...title && { title } };
  } catch (error) {
    if (!(error instanceof RdocError)) throw error;
    warn(error);
  }
}
