/** Encodes an output's text, and passes the bytes to a file or a stream. */
import type { Encoding, Format } from "../../files/encoding.ts";
import type { FileWriter } from "../../files/file_system.ts";
import { UTF8 } from "../../files/unicode.ts";

export const PLAIN_UTF8: Format = { encoding: UTF8, marked: false };

/** What is known of a sink that is a file, and not standard output or a library's stream. */
export interface SinkFile {
  /**
   * The file's folder, in which `:file` puts its files. It is `undefined` for a name such as
   * `/dev/null`.
   */
  readonly folder: string | undefined;
  /** Whether `:file` has opened it. */
  readonly isItem: boolean;
  /**
   * If the file was already written in this run, says by what, in words that follow "it is
   * already".
   */
  readonly replaces: string | undefined;
  onClose(committed: boolean): void;
}

/** The end of an output, which encodes the text and gives it to a file writer. */
export class Sink {
  #started = false;
  #closed = false;
  #highSurrogate = "";
  /**
   * The error of a failed write. It is thrown again, so that code which catches it cannot commit a
   * file with a gap.
   */
  #failure: unknown;

  /** Without `format`, the sink takes the format of the first input that is expanded into it. */
  constructor(
    readonly name: string,
    readonly writer: FileWriter,
    public format?: Format,
    readonly file?: SinkFile,
  ) {}

  get encoding(): Encoding {
    return (this.format ?? PLAIN_UTF8).encoding;
  }

  write(text: string): void {
    // The first half of a surrogate pair waits for the second.
    const whole = this.#highSurrogate + text;
    const split = whole.charCodeAt(whole.length - 1) >> 10 === 0x36;
    this.#highSurrogate = split ? whole.slice(-1) : "";
    this.#send(split ? whole.slice(0, -1) : whole);
  }

  #send(text: string): void {
    if (this.#failure) throw this.#failure;
    try {
      const { encoding, marked } = this.format ??= PLAIN_UTF8;
      if (marked && !this.#started) this.writer.write(encoding.mark);
      this.#started = true;
      if (text !== "") this.writer.write(encoding.encode(text));
    } catch (error) {
      throw this.#failure = error;
    }
  }

  commit(): void {
    this.#send(this.#highSurrogate);
    this.writer.commit();
    this.#closed = true;
    this.file?.onClose(true);
  }

  /** Drops what was written, unless the sink has been committed. */
  discard(): void {
    if (this.#closed) return;
    this.#closed = true;
    this.#failure ??= new Error(`"${this.name}" was given up`);
    this.writer.discard();
    this.file?.onClose(false);
  }
}
