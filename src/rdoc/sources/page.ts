import { RdocError } from "../markup/error.ts";
import type { Markup } from "../markup/options.ts";
import { prepare } from "../markup/read/directives.ts";
import { uncomment } from "../markup/read/includes.ts";
import { joinLines } from "../markup/read/lines.ts";
import type { ApiPage } from "./api.ts";
import type { SourceFile } from "./source_file.ts";

/** An editor's mode line or a magic comment. */
const HEADER = /^(?:#.*coding[=:].*|.*-\*-.*-\*-.*)(?=\n)/;
/** A directive in a comment at the top, where viewers that do not know it will pass over it. */
const COMMENTED_DIRECTIVE = /^(?:#|<!--) *(:(?:markup|title|main): .*?)(?: *-->)?$/;

/** Reads a file that is all text. An `:include:` that fails is a warning, and is left out. */
export function readPage(file: SourceFile, markup: Markup = file.markup): ApiPage | undefined {
  const rows = file.text.replace(HEADER, "").split("\n");
  const head = rows.splice(0, 3).map((row) => row.replace(COMMENTED_DIRECTIVE, "$1"));
  const text = [...head, ...rows].join("\n");
  const offsetOf = (line: number) =>
    file.text.split("\n", line - 1).join("\n").length + +(line > 1);
  const include: typeof file.include = (name, from) => {
    try {
      return file.include(name, from);
    } catch (error) {
      const at = Math.max(0, file.text.indexOf(`:include: ${name}`));
      file.warn(`Cannot include "${name}": ${(error as Error).message}`, at);
      return { name: "", text: "" };
    }
  };
  try {
    const source = markup === "rdoc" ? uncomment(text) : text;
    const prepared = prepare(source, { file: file.path, markup, include });
    const { title, main, lines } = prepared;
    if (title) file.site.title ??= title;
    if (main) file.site.main = main;
    const comment = joinLines(lines).trimEnd();
    return { comment, markup: prepared.markup, file: file.name, line: 1, ...title && { title } };
  } catch (error) {
    if (!(error instanceof RdocError)) throw error;
    file.warn(error.message, error.file === file.path ? offsetOf(error.line) : 0);
  }
}
