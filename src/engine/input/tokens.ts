import { forced } from "../../base/forced_path.ts";
import { Fault, messageOf, type Slip } from "../../base/fault.ts";
import { SourceText } from "../../base/source_text.ts";
import { type Task, wait } from "../../base/task.ts";
import { UTF8 } from "../../files/unicode.ts";
import type { Language } from "../../languages/language.ts";
import type { Hooks } from "../../syntax/hooks.ts";
import { Scanner } from "../../syntax/scanner.ts";
import { SlipFinder } from "../../syntax/slips.ts";
import { type Dialect, Macro, type Token } from "../../syntax/tokens.ts";
import type { Source } from "./source.ts";

/** Tokens, from a file or from what was scanned earlier. */
export interface Tokens {
  readonly done: boolean;
  /** `undefined` if it is {@link done}, or if it is time to {@link fill}. */
  next(hooks: Hooks): Token | undefined;
  fill(): Task;
}

/** What compiling so many tokens costs, counted in tokens that could be replayed in that time. */
export function costOfCompiling(tokens: number): number {
  if (forced.blocks === undefined) return 200 + 20 * tokens;
  return forced.blocks === "compiled" ? 0 : Infinity;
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
  slip(slip: Slip): void;
}

export class FileTokens implements Tokens {
  readonly #scanner: Scanner;
  readonly #slips: SlipFinder;
  readonly #observer: ReadingObserver;

  constructor(readonly source: Source, dialect: Dialect, hooks: Hooks, observer: ReadingObserver) {
    this.#scanner = new Scanner(new SourceText(source.name, ""), hooks, dialect);
    this.#slips = new SlipFinder((slip) => observer.slip(slip));
    this.#observer = observer;
  }

  get done(): boolean {
    return this.#scanner.done;
  }

  next(hooks: Hooks): Token | undefined {
    const token = this.#scanner.next(hooks);
    if (token !== undefined) this.#slips.see(token, hooks);
    else if (this.#scanner.done) this.#slips.finish();
    return token;
  }

  *fill(): Task {
    const { source } = this;
    this.#observer.beforeRead();
    let text: string | null;
    try {
      text = yield* wait(source.read());
    } catch (cause) {
      const { hint, location = this.#scanner.frontier } = cause instanceof Fault ? cause : {};
      throw new Fault(messageOf(cause), { hint, location, cause });
    }
    if (text && !text.isWellFormed() && source.format?.encoding === UTF8) {
      this.#observer.sawMalformed(source.name);
    }
    this.accept(text);
  }

  protected accept(text: string | null): void {
    this.#scanner.feed(text);
  }
}

/** A file with no line feed this far ends its lines with CR, if it has one. */
const LONGEST_FIRST_LINE = 1024 * 1024;

/** A top-level input. It reads ahead to the end of its first line, which `puts` must know. */
export class TopLevelTokens extends FileTokens {
  lineEnding: string | undefined;
  /** Someone is typing, and will not send more until they are answered. */
  typing = false;
  #length = 0;
  #afterReturn = false;
  #hasReturn = false;
  #waiting: Token | undefined;

  constructor(
    source: Source,
    readonly environment: Dialect & { readonly language: Language },
    hooks: Hooks,
    readonly job: ReadingObserver & { readonly pace: string },
  ) {
    super(source, environment, hooks, job);
  }

  override get done(): boolean {
    return super.done && !this.#waiting;
  }

  override next(hooks: Hooks): Token | undefined {
    if (this.lineEnding !== undefined && this.#waiting === undefined) return super.next(hooks);
    const token = this.#waiting ?? super.next(hooks);
    const waits = this.lineEnding === undefined && token instanceof Macro && !this.typing &&
      !token.inert && !this.#answersAtOnce(token);
    this.#waiting = waits ? token : undefined;
    return waits ? undefined : token;
  }

  /** A stream need not wait with a macro that is known to run no other code, and so no `puts`. */
  #answersAtOnce(macro: Macro): boolean {
    return this.job.pace === "stream" && macro.kind === "value" && !macro.nested &&
      this.environment.language.isSelfContained?.(macro) === true;
  }

  protected override accept(text: string | null): void {
    super.accept(text);
    if (this.lineEnding !== undefined || text === "") return;
    const at = text?.indexOf("\n") ?? -1;
    if (text === null || this.#length + (at < 0 ? text.length : at) > LONGEST_FIRST_LINE) {
      this.lineEnding = this.#hasReturn || at < 0 && text?.includes("\r") ? "\r" : "\n";
    } else if (at >= 0) {
      this.lineEnding = (at === 0 ? this.#afterReturn : text[at - 1] === "\r") ? "\r\n" : "\n";
    } else {
      this.#length += text.length;
      this.#afterReturn = text.endsWith("\r");
      this.#hasReturn ||= text.includes("\r");
    }
  }
}
