import type { Encoding, Format } from "../../files/encoding.ts";
import type { FileWriter } from "../../files/file_system.ts";
import { UTF8 } from "../../files/unicode.ts";

export const PLAIN_UTF8: Format = { encoding: UTF8, marked: false };

/** What is known of a sink that is a file, and not standard output or a library's stream. */
export interface SinkFile {
  /** Its folder. A name such as `/dev/null` has none that other files could go in. */
  readonly folder: string | undefined;
  /** Whether `:file` has opened it. */
  readonly isItem: boolean;
  /** What the file was earlier in this run, in words, if it is written a second time. */
  readonly replaces: string | undefined;
  onClose(committed: boolean): void;
}

/** Where an output's text goes: through an encoding, to a file. */
export class Sink {
  #started = false;
  #closed = false;
  #half = "";
  /** Code may catch a failed write. The file must not be committed with a gap all the same. */
  #failure: unknown;

  /** Without `format`, it takes that of the first input that is expanded into it. */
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
    const whole = this.#half + text;
    const split = whole.charCodeAt(whole.length - 1) >> 10 === 0x36;
    this.#half = split ? whole.slice(-1) : "";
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
    this.#send(this.#half);
    this.writer.commit();
    this.#closed = true;
    this.file?.onClose(true);
  }

  /** Does nothing once it has been committed. */
  discard(): void {
    if (this.#closed) return;
    this.#closed = true;
    this.#failure ??= new Error(`"${this.name}" was given up`);
    this.writer.discard();
    this.file?.onClose(false);
  }
}
