/**
 * Converts the checker's places into those of the protocol, which counts lines from 0 and columns
 * in UTF-16 units.
 */
import type { Position } from "../../base/source_text.ts";
import { fileUrl } from "../../languages/javascript/modules/project.ts";
import type { Place } from "../finding.ts";
import type { JobReading } from "../read/reading.ts";
import { type lsp, TextDocument } from "./libraries.ts";

export class Positions {
  readonly #documents = new Map<string, TextDocument>();

  /**
   * `uris` maps the real path of each open document to its URI, so that answers spell the URI as
   * the editor does.
   */
  constructor(readonly reading: JobReading, readonly uris: ReadonlyMap<string, { uri: string }>) {}

  ofOffsets(file: string, start: number, end: number): lsp.Location {
    const document = this.#document(file);
    const range = { start: document.positionAt(start), end: document.positionAt(end) };
    return { uri: document.uri, range };
  }

  ofPlace({ source, start, end }: Place): lsp.Location {
    return this.ofOffsets(source.file, start, end);
  }

  /**
   * Converts a line and a column. Without a `length`, the range reaches to the next white space.
   */
  ofPosition({ file, line, column }: Position, length?: number): lsp.Location {
    const document = this.#document(file);
    const [from, to] = [line - 1, line].map((line) => document.offsetAt({ line, character: 0 }));
    const text = document.getText().slice(from, to);
    const before = [...text].slice(0, column - 1).join("").length;
    const start = from! + before;
    return this.ofOffsets(
      file,
      start,
      start + (length || /^\S*/.exec(text.slice(before))![0].length),
    );
  }

  #document(file: string): TextDocument {
    let document = this.#documents.get(file);
    if (!document) {
      const real = this.reading.realPath(file);
      const uri = this.uris.get(real)?.uri ?? fileUrl(real);
      document = TextDocument.create(uri, "", 0, this.reading.peek(file) ?? "");
      this.#documents.set(file, document);
    }
    return document;
  }
}
