import { Fault, messageOf } from "../base/fault.ts";
import { SourceText } from "../base/source_text.ts";
import { type Task, wait } from "../base/task.ts";
import { UTF8 } from "../files/unicode.ts";
import type { Hooks } from "../syntax/hooks.ts";
import { Scanner } from "../syntax/scanner.ts";
import { type Dialect, Macro, type Token } from "../syntax/tokens.ts";
import type { Source } from "./source.ts";

/** Tokens, from a file or from a block that was read earlier. */
export interface Tokens {
  readonly done: boolean;
  /** `undefined` if it is {@link done}, or if it is time to {@link fill}. */
  next(hooks: Hooks): Token | undefined;
  fill(): Task;
}

export class TokenList implements Tokens {
  #at = 0;

  constructor(readonly list: readonly Token[]) {}

  get done(): boolean {
    return this.#at >= this.list.length;
  }

  next(): Token | undefined {
    return this.#at < this.list.length ? this.list[this.#at++] : undefined;
  }

  *fill(): Task {}
}

/** What the reader of a file tells the job that it is part of. */
export interface ReadingObserver {
  beforeRead(): void;
  sawMalformed(file: string): void;
}

export class FileTokens implements Tokens {
  protected readonly scanner: Scanner;
  readonly #observer: ReadingObserver;

  constructor(readonly source: Source, dialect: Dialect, hooks: Hooks, observer: ReadingObserver) {
    this.scanner = new Scanner(new SourceText(source.name, ""), hooks, dialect);
    this.#observer = observer;
  }

  get done(): boolean {
    return this.scanner.done;
  }

  next(hooks: Hooks): Token | undefined {
    return this.scanner.next(hooks);
  }

  *fill(): Task {
    const { source } = this;
    this.#observer.beforeRead();
    let text: string | null;
    try {
      text = yield* wait(source.read());
    } catch (cause) {
      const { hint, location = this.scanner.frontier } = cause instanceof Fault ? cause : {};
      throw new Fault(messageOf(cause), { hint, location, cause });
    }
    if (text && !text.isWellFormed() && source.format?.encoding === UTF8) {
      this.#observer.sawMalformed(source.name);
    }
    this.accept(text);
  }

  protected accept(text: string | null): void {
    this.scanner.feed(text);
  }
}

/** A first line that is longer than this is taken to end with a line feed. */
const LONGEST_FIRST_LINE = 1024 * 1024;

/** A top-level input. It reads ahead to the end of its first line, which `puts` must know. */
export class TopLevelTokens extends FileTokens {
  lineEnding: string | undefined;
  /** Someone is typing, and will not send more until they are answered. */
  impatient = false;
  #length = 0;
  #afterReturn = false;
  #waiting: Token | undefined;

  override get done(): boolean {
    return super.done && !this.#waiting;
  }

  override next(hooks: Hooks): Token | undefined {
    if (this.lineEnding !== undefined && this.#waiting === undefined) {
      return this.scanner.next(hooks);
    }
    const token = this.#waiting ?? super.next(hooks);
    const waits = this.lineEnding === undefined && token instanceof Macro && !this.impatient &&
      mayCall(token);
    this.#waiting = waits ? token : undefined;
    return waits ? undefined : token;
  }

  protected override accept(text: string | null): void {
    super.accept(text);
    if (this.lineEnding !== undefined || text === "") return;
    const at = text?.indexOf("\n") ?? -1;
    if (text === null || this.#length + (at < 0 ? text.length : at) > LONGEST_FIRST_LINE) {
      this.lineEnding = "\n";
    } else if (at >= 0) {
      this.lineEnding = (at === 0 ? this.#afterReturn : text[at - 1] === "\r") ? "\r\n" : "\n";
    } else {
      this.#length += text.length;
      this.#afterReturn = text.endsWith("\r");
    }
  }
}

/** False for the plainest macros, which a stream should answer without waiting for more. */
function mayCall(macro: Macro): boolean {
  return !macro.inert && (macro.kind !== "value" || macro.nested || /[(`]/.test(macro.text));
}
