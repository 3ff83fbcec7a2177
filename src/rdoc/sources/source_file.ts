import { Fault } from "../../base/fault.ts";
import { SourceText } from "../../base/source_text.ts";
import type { Markup, ParseOptions } from "../markup/options.ts";
import type { Api } from "./api.ts";
import type { ApiOptions, Host } from "./options.ts";

/** One file that is being read, with what every kind of reader needs round it. */
export class SourceFile {
  /** Its name in the documentation. */
  readonly name: string;
  /** Without a byte-order mark, and with `\n` for each line ending. */
  readonly text: string;
  /** What its comments are written in, unless they say. */
  markup: Markup;
  readonly #source: SourceText;

  /** `site` takes what `:title:` and `:main:` say. */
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

  /** Whether directives can hide anything. */
  get hides(): boolean {
    return this.options.visibility !== "nodoc";
  }

  lineAt(offset: number): number {
    return this.#source.lineAt(offset);
  }

  warn(message: string, offset: number): void {
    this.host.warn(message, this.#source.locate(offset));
  }

  /** Finds the file of an `:include:`: beside the file that asks, then where the options say. */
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
