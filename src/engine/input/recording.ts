/** Keeps the tokens of a text that is read again and again, so that it is scanned only once. */
import type { Slip } from "../../base/fault.ts";
import type { SourceText } from "../../base/source_text.ts";
import type { Task } from "../../base/task.ts";
import type { Hooks } from "../../syntax/hooks.ts";
import { Scanner } from "../../syntax/scanner.ts";
import { SlipFinder } from "../../syntax/slips.ts";
import type { Dialect, Token } from "../../syntax/tokens.ts";
import type { OwnCommands } from "../own_commands.ts";
import type { Tokens } from "./tokens.ts";

/** A token, with the hooks and the replaced commands that it was scanned under. */
interface Recorded {
  readonly token: Token;
  readonly hooks: Hooks;
  readonly replaced: OwnCommands["replaced"];
}

export interface Recording {
  readonly entries: Recorded[];
  complete: boolean;
}

/** A whole text, and its latest recording. */
export interface RecordedText {
  readonly source: SourceText;
  recording?: Recording;
}

/** The environment that the tokens are read for. */
export interface ReadingEnvironment extends Dialect {
  readonly ownCommands: OwnCommands;
  slip(slip: Slip): void;
}

/**
 * Gives the recorded tokens for as long as the hooks and the replaced commands are those of the
 * recording. From the first difference on, it scans the text anew and records the new tokens
 * instead.
 */
export class RecordedTokens implements Tokens {
  #recording: Recording;
  #scan: ((hooks: Hooks) => Token | undefined) | undefined = undefined;
  #at: number;

  /** `start` is the index in the recording of the first token to give. */
  constructor(
    readonly text: RecordedText,
    readonly environment: ReadingEnvironment,
    start: number = 0,
  ) {
    this.#recording = text.recording ?? { entries: [], complete: false };
    this.#at = start;
  }

  get done(): boolean {
    return this.#recording.complete && this.#at === this.#recording.entries.length;
  }

  next(hooks: Hooks): Token | undefined {
    if (this.done) return;
    const { replaced } = this.environment.ownCommands;
    if (!this.#scan) {
      const entry = this.#recording.entries[this.#at];
      if (entry?.hooks.equals(hooks) && sameNames(entry.replaced, replaced)) {
        this.#at++;
        return entry.token;
      }
      this.#scan = this.#resume();
    }
    const token = this.#scan(hooks);
    if (token) this.#at = this.#recording.entries.push({ token, hooks, replaced });
    else this.#recording.complete = true;
    return token;
  }

  *fill(): Task {}

  /** Starts a new recording with the tokens given so far, and returns a scanner for the rest. */
  #resume(): (hooks: Hooks) => Token | undefined {
    const { text, environment } = this;
    const entries = this.#recording.entries.slice(0, this.#at);
    text.recording = this.#recording = { entries, complete: false };

    let replaced: readonly string[] = [];
    const ownCommands = { has: (name: string) => replaced.includes(name) };
    const dialect = { slashComments: environment.slashComments, ownCommands };
    const slips = new SlipFinder((slip) => environment.slip(slip));
    let scanner: Scanner | undefined;
    const scan = (hooks: Hooks, names = environment.ownCommands.replaced) => {
      replaced = names;
      if (!scanner) (scanner = new Scanner(text.source, hooks, dialect)).feed(null);
      const token = scanner.next(hooks);
      if (token) slips.check(token, hooks);
      else slips.finish();
      return token;
    };
    for (const entry of entries) scan(entry.hooks, entry.replaced);
    return scan;
  }
}

export function sameNames(a: readonly string[], b: readonly string[]): boolean {
  return a === b || a.length === b.length && a.every((name) => b.includes(name));
}
