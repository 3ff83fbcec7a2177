/**
 * Runs `--render`, which converts a run's outputs from RDoc or another markup to HTML or Markdown.
 */
import { NO_BYTES } from "../base/bytes.ts";
import { Fault } from "../base/fault.ts";
import { MucglyError } from "../base/mucgly_error.ts";
import { SourceText } from "../base/source_text.ts";
import { rdocIncludes, rdocProblem } from "../engine/members/rdoc.ts";
import type { Environment } from "../engine/environment.ts";
import { decodeAll, requireDecoded } from "../files/decoder.ts";
import {
  collectingWriter,
  type FileSystem,
  type FileWriter,
  writeWhole,
} from "../files/file_system.ts";
import { HeldFileSystem } from "../files/held_file_system.ts";
import { paths } from "../files/paths.ts";
import { UTF8 } from "../files/unicode.ts";
import { RdocError } from "../rdoc/markup/error.ts";
import { CrossReferences } from "../rdoc/markup/links/cross_references.ts";
import type { Markup } from "../rdoc/markup/options.ts";
import { parse } from "../rdoc/markup/parse.ts";
import type { Document } from "../rdoc/markup/tree.ts";
import { toHtml } from "../rdoc/markup/write/html.ts";
import { toMarkdown } from "../rdoc/markup/write/markdown.ts";
import type { Settings } from "./options/settings.ts";

interface Page {
  /** The template that wrote the page. Its `:include:` lines are relative to that file. */
  readonly template: string;
  /** The absolute path that the page will have, with forward slashes. */
  readonly address: string;
  readonly text: string;
  open(): FileWriter;
}

/** Holds a run's outputs back, and converts them once all are known and can link to each other. */
export class Renderer {
  readonly files: HeldFileSystem;
  readonly stdout: FileWriter = collectingWriter((bytes) => this.#printed = bytes);
  #printed = NO_BYTES;
  #template = "";
  /** The template that wrote each output, by the output's real path. */
  readonly #templates = new Map<string, string>();

  constructor(
    readonly settings: Settings,
    readonly disk: FileSystem,
    readonly realStdout: FileWriter,
  ) {
    this.files = new HeldFileSystem(disk);
  }

  /** Records that later outputs come from the template `name`. */
  startTemplate(name: string): void {
    for (const real of this.files.held.keys()) {
      if (!this.#templates.has(real)) this.#templates.set(real, this.#template);
    }
    this.#template = name;
  }

  /** Converts all the outputs that were held back, and writes them. */
  finish(environment: Environment): void {
    const { render, standalone, outDir, markup } = this.settings;
    const root = outDir === undefined ? undefined : absolutePath(outDir);
    const site = new CrossReferences({ symbols: this.#symbols(environment), root });
    const parsed = this.#pages(environment).map((page) => {
      const document = parsePage(page, markup, environment);
      site.addPage(page.address, document);
      return { page, document };
    });
    for (const { page, document } of parsed) {
      const text = (render === "html" ? toHtml : toMarkdown)(document, {
        standalone,
        title: paths.basename(page.address).replace(/\.[^.]*$/, ""),
        references: site.from(page.address),
        warn: (message, line, file) => environment.options.warn(problem(page, message, line, file)),
      });
      writeWhole(page.open(), UTF8.encode(text));
    }
  }

  #pages({ files }: Environment): Page[] {
    const pages = [...this.files.held].map(([real, { path, bytes, options }]): Page => ({
      template: this.#templates.get(real) ?? this.#template,
      address: absolutePath(path),
      text: decodeAll(path, files.encoding, bytes),
      open: () => this.disk.create(path, options),
    }));
    if (this.#printed.length === 0) return pages;
    const text = UTF8.decode(this.#printed);
    return [...pages, {
      template: this.#template,
      address: absolutePath("Document"),
      text,
      open: () => this.realStdout,
    }];
  }

  #symbols({ files }: Environment): Record<string, string> | undefined {
    const file = this.settings.symbols;
    if (file === undefined) return;
    const table = files.data(files.open(file));
    const isTable = typeof table === "object" && table !== null && !Array.isArray(table) &&
      Object.values(table).every((url) => typeof url === "string");
    if (isTable) return table as Record<string, string>;
    throw new Fault(`"${file}" must map each name to a URL`, {
      hint: 'for example {"Set#add": "set.html#add"}',
    });
  }
}

function absolutePath(path: string): string {
  return paths.slashed(paths.join(Deno.cwd(), path));
}

function parsePage(page: Page, markup: Markup | undefined, environment: Environment): Document {
  const { template, text } = page;
  requireDecoded("The text", new SourceText(template, text));
  try {
    return parse(text, { file: template, markup, include: rdocIncludes(environment, template) });
  } catch (error) {
    if (!(error instanceof RdocError)) throw error;
    const { message, hint } = rdocProblem(error);
    throw problem(page, message, error.line, error.file, hint);
  }
}

/**
 * Makes an error with a position. `line` counts in the template's expanded text, so the excerpt is
 * taken from that text.
 */
function problem(
  page: Page,
  message: string,
  line: number,
  file?: string,
  hint?: string,
): MucglyError {
  file ??= page.template;
  const after = file === page.template ? page.text.split(/\r?\n/, line)[line - 1] ?? "" : "";
  return new MucglyError(message, { hint, location: { file, line, column: 1, before: "", after } });
}
