/**
 * A compiled template is read before it runs, but its code may change the hooks or replace a
 * built-in command. This file notices that as it happens, and streams the rest of the render.
 */
import type { Task } from "../../base/task.ts";
import type { Jump, Rereading, Scope } from "../../languages/language.ts";
import type { Macro } from "../../syntax/tokens.ts";
import type { Block } from "../../syntax/tree.ts";
import { lastPart, laterParts } from "../commands/blocks.ts";
import type { Expansion } from "../expansion.ts";
import { Reader } from "../input/reader.ts";
import { type RecordedText, RecordedTokens } from "../input/recording.ts";
import type { ReadingWatcher } from "../own_commands.ts";
import { expandTokens } from "../token_loop.ts";

/** An action that does nothing, but takes compiled code off its fast way out of a macro. */
const INTERRUPTION = { *run(): Task {} };

export class Rereader implements Rereading, ReadingWatcher {
  due = false;
  #reader: Reader | undefined = undefined;
  /** Whether the part that the reader stands at the start of is to run, if it stands at one. */
  #taken: boolean | undefined = undefined;
  /** A jump that has not reached its loop yet. */
  #jump: Jump | undefined = undefined;

  /** `text` has the recording that the template was compiled from. */
  constructor(readonly root: Expansion, readonly text: Required<RecordedText>) {
    root.input.watcher = root.environment.watcher = this;
  }

  readingChanged(): void {
    this.due = true;
    this.root.input.actions.push(INTERRUPTION);
  }

  after(macro: Macro, taken?: boolean): this {
    const { entries } = this.text.recording;
    const read = entries.slice(0, entries.findIndex(({ token }) => token === macro) + 1);
    // The copy keeps this render's recording from replacing the template's.
    const tokens = new RecordedTokens({ ...this.text }, this.root.environment, read.length);
    this.#reader = new Reader(tokens);
    for (const { token } of read) this.#reader.tree.add(token);
    this.#taken = taken;
    return this;
  }

  *finishBlock(thrown: unknown, outer: Scope, laterTurns?: (block: Block) => Task): Task<never> {
    if (thrown !== this) throw thrown;
    const block = this.#reader!.tree.innermost!;
    this.#jump = yield* this.#restOf(block);
    this.root.scope = outer;
    if (laterTurns) {
      const jump = this.#jump;
      this.#jump = undefined;
      if (jump !== "break") yield* laterTurns(block);
      yield* this.root.conclude(undefined) ?? [];
    }
    throw this;
  }

  *finishFile(thrown: unknown): Task {
    if (thrown !== this) throw thrown;
    yield* expandTokens(this.root, this.#reader!);
  }

  *#restOf(block: Block): Task<Jump | undefined> {
    const [root, reader, taken] = [this.root, this.#reader!, this.#taken];
    this.#taken = undefined;
    if (this.#jump) {
      yield* reader.skip(block, root.input.hooks);
      return this.#jump;
    }
    if (taken === false) return yield* laterParts(root, block, reader);
    return yield* lastPart(root, block, reader, taken ? undefined : root.scope);
  }
}
