/** Gathers written text, applies indentation and line marks, and sends it on in large pieces. */
import { Fault } from "../../base/fault.ts";
import { MAX_HELD, MAX_HELD_TEXT } from "../../base/limits.ts";
import { type Task, wait } from "../../base/task.ts";
import type { Token } from "../../syntax/tokens.ts";
import { advance, START, WIDEST } from "./cursor.ts";
import { Indenter } from "./indenter.ts";
import type { LineMarks } from "./line_marks.ts";
import { PLACEHOLDER, withoutPlaceholders } from "./placeholders.ts";
import type { Sink } from "./sink.ts";

/**
 * Small writes are joined into batches of about this length. Keeping more of them apart would make
 * the heap grow.
 */
const BATCH = 2 * 1024;

/** Text is sent in pieces of about this length. */
const PIECE = 32 * 1024;

/** This much text is held before any is sent, so that `postprocess` may come late in a template. */
const FIRST_HOLD = 2 * 1024 * 1024;

export type Filter = (text: string) => string | PromiseLike<string>;

/** How the lines that a macro writes are indented. */
export interface Indentation {
  /**
   * The white space that was dropped before the macro. It is written if the macro writes on that
   * line.
   */
  readonly margin: string;
  /**
   * Whether later lines align with the current column, rather than with the current line's indent.
   */
  readonly toColumn: boolean;
  readonly newline: "\n" | "\r";
}

const NONE: readonly never[] = [];

/** Text on its way to a sink or, without a sink, text that is being collected. */
export class Output {
  /** Whether the text may hold placeholders for deferred macros. */
  defers = false;
  /**
   * True if a write need only be added to the batch. Each change of a setting makes it false, and
   * the next write works it out anew.
   */
  #plain = true;
  #muted = false;
  #marks: LineMarks | undefined = undefined;
  #indenter: Indenter | undefined = undefined;
  #check: ((text: string) => void) | undefined = undefined;
  /**
   * The {@link length} at which {@link watchBlank} was called. It is unset once anything but white
   * space is written.
   */
  #blankFrom: number | undefined = undefined;
  /** The latest writes. They move to `#held` once they are as long as `#batchSize`. */
  #batch = "";
  #batchSize = BATCH;
  /** The earlier text that has not been sent yet. */
  #held: string[] = [];
  #heldLength = 0;
  /** The length of all the text that has ever moved to `#held`. */
  #joinedLength = 0;
  /** How much text may gather before it is sent. */
  #holdLimit = FIRST_HOLD;
  #hasDeferred = false;
  #sent = false;
  #closed = false;
  #cursor = START;
  #sentCursor = START;
  #filters: readonly Filter[] = NONE;

  constructor(readonly sink?: Sink, readonly limit: number = sink ? Infinity : MAX_HELD) {}

  /**
   * Checks each later write against the sink's encoding, so that a character which the encoding
   * lacks is reported at the macro that wrote it. Call this once the encoding is known.
   */
  watchEncoding(): void {
    this.#check = this.sink?.encoding.check;
    this.#plain = false;
  }

  /** Starts to watch whether anything but white space is written. */
  watchBlank(): void {
    this.#blankFrom = this.length;
    this.#plain = false;
  }

  /** Whether only white space has been written since {@link watchBlank}. */
  get isBlank(): boolean {
    return this.#blankFrom !== undefined;
  }

  /** If the output {@link isBlank}, takes back as much of that white space as has not been sent. */
  dropBlank(): void {
    const count = this.length - (this.#blankFrom ?? this.length);
    if (count > 0) this.#batch = this.take().slice(0, -count);
  }

  /** From now on, sends text as soon as a piece has gathered. With `atOnce`, sends every write. */
  sendEarly(atOnce: boolean): void {
    if (atOnce) this.#batchSize = 0;
    this.#holdLimit = atOnce ? 0 : Math.min(this.#holdLimit, PIECE);
  }

  /** Writes text. `origin` is the token that it comes from, for line marks. */
  write(text: string, origin?: Token): void {
    if (!this.#plain) {
      if (this.#muted) return;
      text = this.#processed(text, origin);
    }
    if ((this.#batch += text).length >= this.#batchSize) this.#holdOrSend();
  }

  /**
   * Writes two texts in one step if neither needs processing or sending. Returns whether it did.
   */
  tryWriteBoth(first: string, second: string): boolean {
    const batch = this.#batch;
    if (!this.#plain || batch.length + first.length + second.length >= this.#batchSize) {
      return false;
    }
    this.#batch = batch + first + second;
    return true;
  }

  #processed(text: string, origin: Token | undefined): string {
    if (this.#closed) throw new Fault("Cannot write: the output is closed; is an await missing?");
    this.#check?.(this.defers ? withoutPlaceholders(text) : text);
    if (this.isBlank && /\S/.test(text)) this.#blankFrom = undefined;
    if (this.#indenter) text = this.#indenter.apply(text);
    if (this.#marks) return this.#marks.apply(text, origin);
    this.#plain = !this.#check && !this.#indenter && !this.isBlank;
    return text;
  }

  #holdOrSend(): void {
    this.#joinBatch();
    if (this.#heldLength >= this.#holdLimit) this.flush();
  }

  get muted(): boolean {
    return this.#muted;
  }

  set muted(muted: boolean) {
    this.#muted = muted;
    this.#plain = false;
  }

  get marks(): LineMarks | undefined {
    return this.#marks;
  }

  set marks(marks: LineMarks | undefined) {
    this.#marks = marks;
    this.#plain = false;
  }

  get line(): number {
    this.#holdOrSend();
    return this.#cursor.line;
  }

  /** How much text has been written so far, whether or not it has been sent. */
  get length(): number {
    return this.#joinedLength + this.#batch.length;
  }

  /** Whether the output holds deferred macros that are yet to run. */
  get hasDeferred(): boolean {
    this.#joinBatch();
    return this.#hasDeferred;
  }

  /** Indents later lines, until the returned function is called. */
  indent({ margin, toColumn, newline }: Indentation): () => void {
    this.#holdOrSend();
    const outer = this.#indenter;
    const { text: line } = this.#cursor;
    const { lead, blank, text } = newline === "\r" && line.includes("\r")
      ? advance(START, line.slice(line.lastIndexOf("\r") + 1))
      : this.#cursor;
    if (toColumn && text.length > WIDEST) throw new Fault("This line is too long to align with");
    const start = toColumn ? withoutPlaceholders(text).replace(/[^\t]/gu, " ") : lead;
    const owed = outer?.owed ?? "";
    const inner = new Indenter(
      start + owed + (blank ? margin : ""),
      blank ? owed + margin : "",
      newline,
    );
    this.#indenter = inner;
    this.#plain = false;
    return () => {
      this.#indenter = outer;
      this.#plain = false;
      outer?.continueAfter(inner);
    };
  }

  addFilter(filter: Filter): void {
    if (this.#sent) {
      throw new Fault("Too late for postprocess: some of this output has already been written", {
        hint: "call it at the top of the template",
      });
    }
    this.#filters = [...this.#filters, filter];
  }

  /** Removes and returns the text that has not been sent. */
  take(): string {
    const text = this.#drain();
    this.#cursor = this.#sentCursor;
    return text;
  }

  /** Sends all held text, unless a filter or a deferred macro has yet to see it. */
  flush(): void {
    if (!this.sink || this.hasDeferred || this.#filters.length > 0 || this.#heldLength === 0) {
      return;
    }
    const parts = this.#held;
    [this.#held, this.#heldLength] = [[], 0];
    [this.#sent, this.#sentCursor] = [true, this.#cursor];
    this.sendEarly(false);
    for (const part of parts) this.sink.write(part);
  }

  /** Applies the filters, and commits the sink. Without a sink, returns the text. */
  *close(): Task<string> {
    let text = this.#drain();
    this.seal();
    for (const filter of this.#filters) text = yield* wait(filter(text));
    if (!this.sink) return text;
    this.sink.write(text);
    this.sink.commit();
    return "";
  }

  /**
   * Does what {@link close} does for collected text, without a task. Gives `undefined` if there are
   * filters.
   */
  closeAtOnce(): string | undefined {
    if (this.#filters.length > 0) return;
    this.seal();
    return this.#drain();
  }

  /** Refuses any further write. */
  seal(): void {
    this.#closed = true;
    this.#plain = false;
  }

  discard(): void {
    this.seal();
    this.sink?.discard();
  }

  #drain(): string {
    const text = this.#held.length === 0 ? this.#batch : this.#held.join("") + this.#batch;
    if (this.#held.length > 0) this.#held = [];
    this.#heldLength = 0;
    this.#batch = "";
    this.#hasDeferred = false;
    return text;
  }

  /**
   * Adds the batch to the held text, and moves the cursor. Lines are counted here, and not at each
   * write, for speed.
   */
  #joinBatch(): void {
    const text = this.#batch;
    if (text === "") return;
    this.#batch = "";
    const last = this.#held.length - 1;
    if (last >= 0 && this.#held[last]!.length < PIECE) this.#held[last] += text;
    else this.#held.push(text);
    this.#heldLength += text.length;
    this.#joinedLength += text.length;
    if (this.#heldLength > this.limit) {
      throw new Fault(`More than ${MAX_HELD_TEXT} of text is being held in a block or a macro`);
    }
    this.#hasDeferred ||= this.defers && PLACEHOLDER.test(text);
    this.#cursor = advance(this.#cursor, text);
  }
}
