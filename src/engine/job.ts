import { type Eventual, type Task, wait } from "../base/task.ts";
import { ENCODING_HINT, type Format } from "../files/encoding.ts";
import { Exit } from "../languages/language.ts";
import type { Macro } from "../syntax/tokens.ts";
import { positioned, remark, remember, type Site } from "./diagnostics.ts";
import { Expansion } from "./expansion.ts";
import { type Caller, CloseInput, Input } from "./input.ts";
import { LineMarks } from "./output/line_marks.ts";
import { Output } from "./output/output.ts";
import type { Session } from "./session.ts";
import { PLAIN_UTF8 } from "./output/sink.ts";
import type { Source } from "./source.ts";
import type { TopLevel } from "./surroundings.ts";
import { TopLevelTokens } from "./token_streams.ts";

/** Anything beyond ASCII, but for raw bytes and placeholders. */
// deno-lint-ignore no-control-regex
const NON_ASCII = /[^\x00-\x7f\udc00-\udcff\ufdd0-\ufdef]/;

/**
 * How soon output must follow input. A `stream` is answered before each read, and someone who is
 * `typing` at once and without any reading ahead.
 */
export type Pace = "file" | "stream" | "typing";

export interface JobOptions {
  pace?: Pace;
  /** The macro that started the job, if one did. */
  caller?: Caller;
}

/** The expansion of one top-level input, and what its includes and outputs share. */
export class Job implements TopLevel<Expansion> {
  /** While this is set, the reader of the output is behind, and expansion pauses. */
  congestion: Promise<void> | undefined = undefined;
  format: Format;
  readonly pace: Pace;
  readonly root: Expansion;
  #tokens: TopLevelTokens | undefined;
  #lineEnding = "\n";
  /** Pushed files that have been closed, but hold deferred macros. */
  #postponed: Output[] = [];
  #malformedFile: string | undefined;
  #nonAsciiSite: Site | undefined;
  #reads = 0;

  constructor(
    readonly session: Session,
    name: string,
    readonly output: Output,
    { pace = "file", caller }: JobOptions = {},
  ) {
    this.pace = pace;
    output.defers = session.passes !== undefined;
    const { encoding } = session.options;
    this.format = encoding ? { encoding, marked: false } : PLAIN_UTF8;
    const input = new Input(name, session.hooks, caller);
    this.root = new Expansion(this, input, session.language.globals, output);
  }

  /** What `puts` ends a line with. */
  get lineEnding(): string {
    return this.#tokens?.lineEnding ?? this.#lineEnding;
  }

  set lineEnding(ending: string) {
    this.#lineEnding = ending;
  }

  /** Expands `source` into the output, which stays open. */
  expand(source: Source): Eventual<void> {
    const { session } = this;
    const tokens = this.#tokens = new TopLevelTokens(source, session.dialect, session.hooks, this);
    tokens.impatient = this.pace === "typing";
    return this.run(this.#read(source, tokens));
  }

  /** Runs `work` as the whole job: then come the later passes, and pushed files are closed. */
  run(work: Task): Eventual<void> {
    return this.session.drive(this.root, this.#whole(work));
  }

  /** Takes the top-level input's format for the outputs. */
  adopt(format: Format): void {
    this.format = format;
    this.#prepare(this.output);
  }

  /** Opens a file that is stored like the top-level input. */
  createOutput(path: string): Output {
    const output = new Output(this.session.workspace.sink(path));
    output.defers = this.output.defers;
    this.#prepare(output);
    return output;
  }

  /** Closes a pushed file, now or after the later passes. */
  *close(output: Output): Task {
    if (output.pinned) this.#postponed.push(output);
    else yield* output.close();
  }

  /** The text that a deferred macro leaves. */
  defer(macro: Macro, x: Expansion): string {
    return this.session.passes?.defer(macro, x) ?? macro.postponed;
  }

  noteValue(text: string, site: Site): void {
    if (!this.#nonAsciiSite && NON_ASCII.test(text)) this.#nonAsciiSite = remember(site);
  }

  sawMalformed(file: string): void {
    this.#malformedFile ??= file;
  }

  beforeRead(): void {
    const { pace, output } = this;
    // A small file takes three reads: its bytes, the decoder's rest, and its end.
    if (++this.#reads > 3 || pace !== "file") this.session.options.onLongRun?.();
    if (pace === "stream") output.flush();
  }

  #prepare(output: Output): void {
    if (output.sink) output.sink.format ??= this.format;
    output.watchEncoding();
    if (this.pace === "typing") output.hurry(true);
    if (this.session.options.lineDirectives) output.marks ??= new LineMarks(() => this.lineEnding);
  }

  *#read(source: Source, tokens: TopLevelTokens): Task {
    try {
      while (!source.format) yield* tokens.fill();
      this.adopt(source.format);
      yield* this.root.read(this.root.input, tokens);
    } finally {
      source.close();
    }
  }

  *#whole(work: Task): Task {
    try {
      yield* this.root.complete(this.#untilExit(work));
      while (this.output.pinned || this.#postponed.length > 0) yield* this.#nextPass();
    } catch (error) {
      for (const output of this.#postponed) output.discard();
      throw positioned(error, this.root);
    }
    if (this.#malformedFile === undefined || !this.#nonAsciiSite) return;
    this.session.options.warn(remark(
      `This writes UTF-8 into the text of "${this.#malformedFile}", which is not UTF-8`,
      this.#nonAsciiSite,
      ENCODING_HINT,
    ));
  }

  *#untilExit(work: Task): Task {
    try {
      yield* work;
    } catch (error) {
      if (!(error instanceof Exit || error instanceof CloseInput)) throw error;
    }
    // A job that a macro started leaves this to the macro's own, and so need not wait.
    if (!this.root.input.caller) yield* this.session.settle();
  }

  *#nextPass(): Task {
    const { session, root } = this;
    for (const output of [this.output, ...this.#postponed].filter(({ pinned }) => pinned)) {
      const x = new Expansion(this, root.input, root.scope, output);
      yield* wait(session.drive(x, x.complete(this.#untilExit(session.passes!.run(x)))));
    }
    for (const output of this.#postponed.filter(({ pinned }) => !pinned)) yield* output.close();
    this.#postponed = this.#postponed.filter(({ pinned }) => pinned);
  }
}
