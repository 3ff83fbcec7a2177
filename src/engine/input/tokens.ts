/** Gives tokens one at a time, from a file that is being scanned or from a list. */
import { forced } from "../../base/forced_path.ts";
import { Fault, messageOf, type Slip } from "../../base/fault.ts";
import { SourceText } from "../../base/source_text.ts";
import { type Task, wait } from "../../base/task.ts";
import { UTF8 } from "../../files/unicode.ts";
import type { Hooks } from "../../syntax/hooks.ts";
import { Scanner } from "../../syntax/scanner.ts";
import { SlipFinder } from "../../syntax/slips.ts";
import type { Dialect, Token } from "../../syntax/tokens.ts";
import type { Source } from "./source.ts";

/** A supply of tokens. */
export interface Tokens {
  readonly done: boolean;
  /**
   * Gives the next token. If it gives none, either the tokens are {@link done}, or {@link fill}
   * must run first.
   */
  next(hooks: Hooks): Token | undefined;
  /** Reads more of the text. */
  fill(): Task;
}

/**
 * Estimates the time that compiling this many tokens takes. The unit is the time of replaying one
 * token.
 */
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

/** The job that a file is read for, which is told of each read and of each problem in the text. */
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
    if (token !== undefined) this.#slips.check(token, hooks);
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
