/** Holds one source file's text and settings for the readers of Ruby, C and pages. */
import { Fault } from "../../base/fault.ts";
import { SourceText } from "../../base/source_text.ts";
import type { Markup, ParseOptions } from "../markup/options.ts";
import type { Api } from "./api.ts";
import type { ApiOptions, Host } from "./options.ts";

/** One file that is being read. */
export class SourceFile {
  /** The file's name in the documentation. */
  readonly name: string;
  /** The file's text, without a byte-order mark and with `\n` for each line ending. */
  readonly text: string;
  /** The markup of its comments, unless one of them has a `:markup:` line. */
  markup: Markup;
  readonly #source: SourceText;

  /** `site` receives the arguments of `:title:` and `:main:`. */
  constructor(
    readonly path: string,
    text: string,
    readonly options: ApiOptions,
    readonly host: Host,
    readonly site: Pick<Api, "title" | "main">,
  ) {
    this.name = host.nameOf(path);
    this.text = text.replace(/^\uFEFF/, "").replace(/\r\n?/g, "\n").toWellFormed();
    this.markup = options.markup ?? "rdoc";
    this.#source = new SourceText(path, this.text);
  }

  /**
   * Whether directives such as `:nodoc:` take effect. They do not if the `visibility` option is
   * `nodoc`.
   */
  get canHide(): boolean {
    return this.options.visibility !== "nodoc";
  }

  lineAt(offset: number): number {
    return this.#source.lineAt(offset);
  }

  warn(message: string, offset: number): void {
    this.host.warn(message, this.#source.locate(offset));
  }

  /**
   * Finds the file of an `:include:`. It looks beside the including file, then in the `include`
   * folders, and then in the working folder.
   */
  readonly include: NonNullable<ParseOptions["include"]> = (wanted, from = this.path) => {
    const beside = from.slice(0, from.lastIndexOf("/") + 1);
    const folders = [beside, ...(this.options.include ?? []).map((folder) => `${folder}/`), ""];
    for (const folder of /^(?:[a-z]:)?\//i.test(wanted) ? [""] : folders) {
      const text = this.host.read(folder + wanted);
      if (text !== undefined) return { name: folder + wanted, text };
    }
    throw new Fault("no such file");
  };
}
