/** Defines the job, which is one top-level input together with its includes and its outputs. */
import type { Slip } from "../base/fault.ts";
import type { Task } from "../base/task.ts";
import { ENCODING_HINT, type Format } from "../files/encoding.ts";
import { CHUNK_SIZE } from "../files/file_system.ts";
import { remark, remember, type Site } from "./diagnostics.ts";
import type { Environment } from "./environment.ts";
import type { Caller } from "./input/input.ts";
import type { ReadingObserver } from "./input/tokens.ts";
import type { TopLevelTokens } from "./input/top_level_tokens.ts";
import type { Opening } from "./output/openings.ts";
import { Output } from "./output/output.ts";
import { PLAIN_UTF8 } from "./output/sink.ts";
import defer * as lineMarks from "./output/line_marks.ts";

/** Matches any character beyond ASCII, except raw bytes and placeholders. */
// deno-lint-ignore no-control-regex
const NON_ASCII = /[^\x00-\x7f\udc00-\udcff\ufdd0-\ufdef]/;

/**
 * How many written values are searched for non-ASCII text after each read, as long as every file
 * has been valid UTF-8. A later read may find that a file is not. The limit keeps a long loop from
 * searching all its values.
 */
const VALUES_PER_READ = CHUNK_SIZE / 4;

/**
 * How soon output must follow input. For a `file`, output may be held. For the library's `stream`,
 * it is sent before each read. For someone who is `typing`, it is sent at once, and nothing is read
 * ahead.
 */
export type Pace = "file" | "stream" | "typing";

export interface JobOptions {
  pace?: Pace;
  /** The macro that started the job, if one did. */
  caller?: Caller;
}

/** The state that one top-level input shares with its includes and its outputs. */
export class Job implements ReadingObserver {
  /** While this is set, the reader of the output is behind, and expansion pauses. */
  backpressure: Promise<void> | undefined = undefined;
  format: Format;
  /** The top-level input, which knows how its first line ends. */
  tokens: TopLevelTokens | undefined = undefined;
  /** The files that the template has closed, but that still hold deferred macros. */
  awaitingPass: Output[] = [];
  /** How many tokens have been replayed for the turns of loops. */
  replayed = 0;
  /** Whether `:file` or `Mucgly.file` has opened a file. */
  hasItems = false;
  readonly pace: Pace;
  readonly caller: Caller | undefined;
  #lineEnding = "\n";
  #malformedFile: string | undefined = undefined;
  #nonAsciiSite: Site | undefined = undefined;
  /** How many more values are searched for text that would clash with a file that is not UTF-8. */
  #valuesToWatch = 0;
  #reads = 0;

  constructor(
    readonly environment: Environment,
    readonly name: string,
    readonly output: Output,
    options?: JobOptions,
  ) {
    this.pace = options?.pace ?? "file";
    this.caller = options?.caller;
    const { encoding, multipass } = environment.options;
    output.defers = multipass === true;
    this.format = encoding ? { encoding, marked: false } : PLAIN_UTF8;
  }

  /** The line ending that `puts` writes. */
  get lineEnding(): string {
    return this.tokens?.lineEnding ?? this.#lineEnding;
  }

  set lineEnding(ending: string) {
    this.#lineEnding = ending;
  }

  /**
   * Whether the input uses the built-in `:file`. A `:file` that never runs counts too, as in a loop
   * over an empty list.
   */
  get usesFile(): boolean {
    return this.hasItems ||
      this.tokens?.hasFileCommand === true && !this.environment.ownCommands.has("file");
  }

  /** Gives the outputs the encoding and byte-order mark of the top-level input. */
  adopt(format: Format): void {
    this.format = format;
    this.#prepare(this.output);
  }

  /** Opens an output file with the encoding and byte-order mark of the top-level input. */
  createOutput(path: string, opening: Opening): Output {
    const output = new Output(this.environment.files.sink(path, opening));
    output.defers = this.output.defers;
    this.#prepare(output);
    return output;
  }

  /** Closes a pushed file, now or after the later passes. */
  *close(output: Output): Task {
    if (output.hasDeferred) this.awaitingPass.push(output);
    else yield* output.close();
  }

  /**
   * Checks a value that a macro writes. If a template turns out not to be UTF-8, a warning names
   * the first macro that wrote non-ASCII text.
   */
  noteValue(text: string, site: Site): void {
    if (this.#valuesToWatch > 0) this.#lookForNonAscii(text, site);
  }

  #lookForNonAscii(text: string, site: Site): void {
    if (this.#malformedFile === undefined) this.#valuesToWatch--;
    if (this.#nonAsciiSite || NON_ASCII.test(text)) {
      this.#nonAsciiSite ??= remember(site);
      this.#valuesToWatch = 0;
    }
  }

  sawMalformed(file: string): void {
    this.#malformedFile ??= file;
    this.#valuesToWatch = 1;
  }

  warnOfMixedEncodings(): void {
    if (this.#malformedFile === undefined || !this.#nonAsciiSite) return;
    this.environment.options.warn(remark(
      `This writes UTF-8 into the text of "${this.#malformedFile}", which is not UTF-8`,
      this.#nonAsciiSite,
      ENCODING_HINT,
    ));
  }

  slip(slip: Slip): void {
    this.environment.slip(slip);
  }

  beforeRead(): void {
    const { pace, output, environment } = this;
    // A small file takes three reads: one for its bytes, one for what the decoder still holds, and
    // one that finds the end. Any more mean a large file.
    if (++this.#reads > 3 || pace !== "file") environment.options.onLongRun?.();
    if (pace === "stream") output.flush();
    environment.files.changes++;
    this.#valuesToWatch = VALUES_PER_READ;
  }

  #prepare(output: Output): void {
    if (output.sink) output.sink.format ??= this.format;
    output.watchEncoding();
    if (this.pace === "typing") output.sendEarly(true);
    if (this.environment.options.lineDirectives) {
      output.marks ??= new lineMarks.LineMarks(() => this.lineEnding);
    }
  }
}
