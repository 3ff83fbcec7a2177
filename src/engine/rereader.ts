/**
 * Lets a compiled file fall back to streaming. Such a file is scanned before it runs, but its code
 * may change the hooks or replace a built-in command. The `Rereader` notices that as it happens,
 * and streams the rest of the file.
 */
import type { Task } from "../base/task.ts";
import type { Jump, Rereading, Scope } from "../languages/language.ts";
import type { Macro } from "../syntax/tokens.ts";
import type { Block, Node } from "../syntax/tree.ts";
import { runLaterPart, runPart } from "./commands/blocks.ts";
import type { Expansion } from "./expansion.ts";
import type { Input } from "./input/input.ts";
import { Reader } from "./input/reader.ts";
import { type RecordedText, RecordedTokens } from "./input/recording.ts";
import type { ReadingWatcher } from "./own_commands.ts";
import { expandTokens } from "./token_loop.ts";

/**
 * An action that does nothing but make compiled code check {@link Rereader.due}. That code checks
 * only after a macro that ends with a task, and a queued action makes a macro end so.
 */
const INTERRUPTION = { *run(): Task {} };

export class Rereader implements Rereading, ReadingWatcher {
  due = false;
  #reader: Reader | undefined = undefined;
  /**
   * Whether the part at which streaming starts is to run. It is `undefined` if that part has
   * already been entered.
   */
  #taken: boolean | undefined = undefined;
  /** A jump that has not reached its loop yet. */
  #jump: Jump | undefined = undefined;

  /** `file` is the compiled file that is about to run as `input`. */
  constructor(
    readonly expansion: Expansion,
    readonly input: Input,
    readonly file: Required<RecordedText> & { readonly tree: readonly Node[] },
  ) {
    input.watcher = this;
    expansion.environment.watchers.push(this);
  }

  /** Stops watching. Call it once the file has run, unless the environment ends with the file. */
  stop(): void {
    const { watchers } = this.expansion.environment;
    // Files that wait may end in any order.
    watchers[watchers.lastIndexOf(this)] = watchers.at(-1)!;
    watchers.pop();
  }

  readingChanged(command?: Macro): void {
    // A hook command at the top level of the file was already applied when the file was scanned.
    // That was not possible if the command is an inner macro, or has inner macros.
    if (command && this.file.tree.includes(command)) return;
    this.due = true;
    this.input.actions.push(INTERRUPTION);
  }

  after(macro: Macro, taken?: boolean): this {
    const { entries } = this.file.recording;
    const read = entries.slice(0, entries.findIndex(({ token }) => token === macro) + 1);
    // The copy keeps the new recording from replacing the compiled file's.
    const tokens = new RecordedTokens({ ...this.file }, this.expansion.environment, read.length);
    this.#reader = new Reader(tokens);
    for (const { token } of read) this.#reader.tree.add(token);
    this.#taken = taken;
    return this;
  }

  *finishBlock(thrown: unknown, outer: Scope, laterTurns?: (block: Block) => Task): Task<never> {
    if (thrown !== this) throw thrown;
    const block = this.#reader!.tree.innermost!;
    this.#jump = yield* this.#restOf(block);
    this.expansion.scope = outer;
    if (laterTurns) {
      const jump = this.#jump;
      this.#jump = undefined;
      if (jump !== "break") yield* laterTurns(block);
      yield* this.expansion.conclude(undefined) ?? [];
    }
    throw this;
  }

  *finishFile(thrown: unknown): Task {
    if (thrown !== this) throw thrown;
    yield* expandTokens(this.expansion, this.#reader!);
  }

  *#restOf(block: Block): Task<Jump | undefined> {
    const [expansion, reader, taken] = [this.expansion, this.#reader!, this.#taken];
    this.#taken = undefined;
    if (this.#jump) {
      yield* reader.skip(block, expansion.input.hooks);
      return this.#jump;
    }
    if (taken === false) return yield* runLaterPart(expansion, block, reader);
    return yield* runPart(expansion, block, reader, taken ? undefined : expansion.scope);
  }
}
