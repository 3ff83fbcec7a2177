import { escapeHtml, markup } from "../base/markup.ts";
import {
  begin,
  driveOn,
  type Eventual,
  isPromise,
  type Task,
  unprintable,
  wait,
} from "../base/task.ts";
import type { Jump, Opener, Program, Runtime, Scope, Use } from "../languages/language.ts";
import { Macro, Text } from "../syntax/tokens.ts";
import type { Block } from "../syntax/tree.ts";
import { type Context, createContext } from "./context.ts";
import { positioned } from "./diagnostics.ts";
import type { Environment } from "./environment.ts";
import { type Caller, CloseInput, Input } from "./input/input.ts";
import type { Reader } from "./input/reader.ts";
import type { Job } from "./job.ts";
import { Output } from "./output/output.ts";
import { OutputStack } from "./output/output_stack.ts";
import { PLAIN_UTF8 } from "./output/sink.ts";
import { escapedTextOf, numeral, textOf } from "./output/values.ts";

/** Runs a `:` command. One that opens a block reads the rest of it from `reader`. */
export type Command = (
  expansion: Expansion,
  macro: Macro,
  reader?: Reader,
) => Task<Jump | void> | void;

let context: Context<Expansion> | undefined;

/**
 * One thread of expansion: the loop that copies text and runs macros, and where it stands.
 * Whatever can run beside it, such as the body of a defined block, is an expansion of its own.
 */
export class Expansion implements Runtime {
  readonly environment: Environment;
  readonly outputs: OutputStack;
  /** The macro that is running, or that ran last. */
  macro: Macro | undefined;
  /** Code called it for its text, and may be unable to wait: it never pauses for the reader. */
  readonly #called: boolean;
  /** Whether `.` escapes. It does not in an inner macro, whose text is not output. */
  #escapes: boolean;

  constructor(
    readonly job: Job,
    readonly command: Command,
    public input: Input,
    public scope: Scope,
    output: Output,
    parent?: Expansion,
  ) {
    this.environment = job.environment;
    this.outputs = new OutputStack(output, parent?.outputs);
    this.macro = parent?.macro;
    this.#called = parent !== undefined;
    this.#escapes = this.environment.options.autoEscape !== undefined;
  }

  /** The one that the running code belongs to, in any environment. */
  static get running(): Expansion | undefined {
    return context?.getStore();
  }

  /** The one that the running code belongs to or, for a call from outside, that ran last. */
  static current(environment: Environment): Expansion {
    const { running } = Expansion;
    return running?.environment === environment ? running : environment.latest as Expansion;
  }

  /** Whether a wait would go unnoticed by any code. */
  get mayWait(): boolean {
    return !this.#called && !this.job.caller;
  }

  get mayPause(): boolean {
    const { options, ownCommands } = this.environment;
    return this.mayWait && !options.alone && (this.job.pace === "stream" || ownCommands.size > 0);
  }

  /** Runs a task on behalf of this expansion. */
  drive<T>(task: Task<T>): Eventual<T> {
    if (this.environment.language.supervise && this.mayWait) task = this.#supervised(task);
    const state = this.#within(begin<T>, task);
    if (state.done) return state.value;
    this.environment.expectPromises();
    return driveOn(task, state.value, (stretch) => {
      this.environment.files.changes++;
      return this.#within(stretch, undefined);
    });
  }

  *#supervised<T>(task: Task<T>): Task<T> {
    try {
      return yield* this.environment.language.supervise!(this.job, task);
    } catch (error) {
      throw positioned(error, this);
    }
  }

  within<T>(action: () => T): T {
    return this.#within(action, undefined);
  }

  positioned(thrown: unknown): unknown {
    return positioned(thrown, this);
  }

  #within<A, R>(action: (argument: A) => R, argument: A): R {
    const { environment } = this;
    const outer = environment.latest;
    environment.latest = this;
    try {
      return (context ??= createContext()).run(this, action, argument);
    } finally {
      if (this.#called) environment.latest = outer;
    }
  }

  /** The running macro, as the origin of a further input. */
  caller(how: Caller["how"]): Caller {
    return { how, input: this.input, macro: this.macro };
  }

  /** Expands to the end of the input or of the innermost block's part, or to a jump. */
  *run(reader: Reader): Task<Jump | undefined> {
    try {
      for (;;) {
        const stop = this.#proceed(reader);
        if (stop instanceof Macro) return stop.role === "jump" ? stop.name as Jump : undefined;
        if (stop) {
          const jump = yield* stop;
          if (jump) return jump;
        } else if (reader.tokens.done) return void reader.tree.finish();
        else yield* reader.tokens.fill();
      }
    } catch (error) {
      throw positioned(error, this);
    }
  }

  /** The hot loop. It stops at the end of a part, at a task, and where the tokens run out. */
  #proceed(reader: Reader): Macro | Task<Jump | void> | undefined {
    while (this.job.backpressure === undefined || this.#called) {
      const token = reader.next(this.input.hooks);
      if (token === undefined) return;
      if (token instanceof Text) {
        this.copy(token);
        continue;
      }
      this.macro = token;
      if (token.role !== undefined && token.role !== "opener") return token;
      const task = this.perform(token, reader);
      if (task) return task;
    }
    return wait(this.job.backpressure);
  }

  /** Expands `input` by `work`. */
  *read(input: Input, work: Task<unknown>): Task {
    const { input: outer, macro } = this;
    this.input = input;
    this.macro = undefined;
    try {
      yield* work;
    } catch (error) {
      if (!(error instanceof CloseInput)) throw positioned(error, this);
    } finally {
      input.cancelActions();
      this.input = outer;
      this.macro = macro;
    }
  }

  copy(text: Text): void {
    try {
      this.outputs.top.write(text.text, text);
    } catch (error) {
      throw positioned(error, this, text.location);
    }
  }

  /** Writes a value by the rules for `write`. */
  write(value: unknown): void {
    if (typeof value === "string") this.job.noteValue(value, this);
    else if (typeof value === "number") value = numeral(value);
    else if (value instanceof Uint8Array) value = this.textOf(value);
    else return this.write(this.textOf(value));
    this.outputs.top.write(value as string, this.macro);
  }

  textOf(value: unknown, convert: typeof textOf = textOf): string {
    return convert(value, (this.outputs.file.sink ?? PLAIN_UTF8).encoding);
  }

  /** `text` as a result that `.` does not escape. */
  markup(text: string): unknown {
    return this.environment.options.autoEscape ? markup(text) : text;
  }

  show(value: unknown, next?: Text): Task | undefined {
    if (isPromise(value)) return this.#showLater(value, next);
    this.write(this.#escapes ? this.#escaped(value) : value);
    if (this.#hasPending()) return this.#showLater(null, next);
    if (next !== undefined) this.copy(next);
  }

  #escaped(value: unknown): unknown {
    if (typeof value === "string") return escapeHtml(value);
    return typeof value === "number" ? value : this.textOf(value, escapedTextOf);
  }

  *#showLater(promise: PromiseLike<unknown> | null, next: Text | undefined): Task {
    yield* (promise ? this.show(yield promise) : this.#settle(undefined)) ?? [];
    if (next !== undefined) this.copy(next);
  }

  conclude<T>(result: T): Task<Awaited<T>> | undefined {
    return isPromise(result) || this.#hasPending() ? this.#settle(result) : undefined;
  }

  #hasPending(): boolean {
    const { input } = this;
    return input.actions.length > 0 || input.closing || this.job.backpressure !== undefined;
  }

  /** Awaits `result`, does what the macro that has just ended asked for, and lets the reader catch up. */
  *#settle<T>(result: T): Task<Awaited<T>> {
    const value = yield* wait(result);
    const { input } = this;
    while (input.actions.length > 0) yield* input.actions.shift()!.run();
    if (input.closing) throw new CloseInput();
    if (!this.#called) yield* wait(this.job.backpressure);
    return value as Awaited<T>;
  }

  /** The value of the condition in a command's argument. */
  *test(macro: Macro): Task<unknown> {
    this.macro = macro = yield* this.resolve(macro);
    const program = yield* wait(this.#program(macro, "test"));
    return yield* this.#settle(program(this.scope));
  }

  /** Runs a macro. Most are finished on return; one that is not gives the task that remains. */
  perform(macro: Macro, reader?: Reader): Task<Jump | void> | undefined {
    this.macro = macro;
    return macro.nested || macro.indents
      ? this.#performWithin(macro, reader)
      : this.#dispatch(macro, reader);
  }

  /** Runs a macro that has inner macros or the `|` prefix. */
  *#performWithin(macro: Macro, reader?: Reader): Task<Jump | void> {
    macro = yield* this.resolve(macro);
    const restore = macro.indents ? this.indent(macro) : undefined;
    try {
      const task = this.#dispatch(macro, reader);
      if (task) return yield* task;
    } finally {
      restore?.();
    }
  }

  #dispatch(macro: Macro, reader?: Reader): Task<Jump | void> | undefined {
    const { kind } = macro;
    if (kind === "comment") return;
    if (kind === "command") return this.#command(macro, reader);
    if (kind === "deferred") {
      const text = this.environment.deferrals?.add(macro, this.input, this.scope) ??
        macro.postponed;
      return void this.outputs.top.write(text, macro);
    }
    const program = this.#program(macro, kind === "value" ? "value" : "effect");
    if (typeof program !== "function") return this.#dispatchLater(macro, program);
    const result = program(this.scope);
    if (kind === "value") return this.show(result);
    const rest = this.conclude(result);
    return rest && ignoreResult(rest);
  }

  *#dispatchLater(macro: Macro, loading: Promise<unknown>): Task {
    yield loading;
    const task = this.#dispatch(macro);
    if (task) yield* task;
  }

  #program(macro: Macro, use: Use): Eventual<Program> {
    const { language } = this.environment;
    if (macro.compiledBy === language) return macro.compiled as Program;
    const program = language.compile(macro, use);
    if (typeof program === "function") {
      macro.compiled = program;
      macro.compiledBy = language;
    }
    return program;
  }

  *#command(macro: Macro, reader?: Reader): Task<Jump | void> {
    const task = this.command(this, macro, reader);
    const jump = task && (yield* task);
    if (this.#hasPending()) yield* this.#settle(undefined);
    return jump;
  }

  *resolve(macro: Macro): Task<Macro> {
    if (!macro.nested) return macro;
    const written: string[] = [];
    const escapes = this.#escapes;
    for (const inner of macro.body) {
      if (!(inner instanceof Macro)) continue;
      if (inner.role) throw inner.fault(`":${inner.name}" cannot stand within another macro`);
      const output = new Output();
      this.outputs.push(output);
      this.#escapes = false;
      try {
        const task = this.perform(inner);
        if (task) yield* task;
      } finally {
        this.#escapes = escapes;
        this.outputs.remove(output);
      }
      written.push(yield* output.close());
    }
    return this.macro = macro.resolved(written);
  }

  indent({ rules, name, margin }: Macro): () => void {
    return this.outputs.top.indent({
      margin: (rules.tidyLines || name === "undivert") && margin || "",
      toColumn: rules.alignsToColumn && margin === undefined,
      newline: this.job.lineEnding === "\r" ? "\r" : "\n",
    });
  }

  divert(macro: Macro): () => void {
    const output = this.environment.diversions.open(macro, this);
    this.outputs.push(output);
    return () => this.outputs.remove(output);
  }

  capture(): { stop(): void; text(): Task<unknown> } {
    const output = new Output();
    this.outputs.push(output);
    return { stop: () => this.outputs.remove(output), text: () => this.#close(output) };
  }

  *#close(output: Output): Task<unknown> {
    return this.markup(yield* output.close());
  }

  define<T>(
    block: Block,
    body: (runtime: Runtime, values: T) => Task<unknown>,
  ): (values: T) => unknown {
    const { environment, input: { name, hooks } } = this;
    const chomps = chompsEnd(block);
    return (values) => {
      const caller = Expansion.current(environment);
      const input = new Input(name, hooks, caller.caller("called"));
      return caller.collect(body, input, values, chomps);
    };
  }

  opener(block: Block): Opener {
    const { name, hooks } = this.input;
    return (runtime) => {
      const caller = runtime as Expansion;
      const [input, output] = [new Input(name, hooks, caller.caller("called")), new Output()];
      const child = new Expansion(caller.job, caller.command, input, caller.scope, output, caller);
      child.macro = undefined;
      return {
        runtime: child,
        end: (failure) =>
          child.drive(child.#collect(ending(failure), output, true, chompsEnd(block))),
      };
    };
  }

  /**
   * The text that `work` writes in an expansion of its own, and perhaps as an `input` of its own.
   * With `chomps`, it loses a last line ending.
   */
  collect<T>(
    work: (child: Expansion, values: T) => Task<unknown>,
    input?: Input,
    values?: T,
    chomps?: boolean,
  ): unknown {
    const output = new Output();
    const child = new Expansion(
      this.job,
      this.command,
      input ?? this.input,
      this.scope,
      output,
      this,
    );
    if (input) child.macro = undefined;
    const text = child.drive(
      child.#collect(work(child, values!), output, input !== undefined, chomps),
    );
    return text instanceof Promise ? unprintable(text) : text;
  }

  *#collect(
    work: Task<unknown>,
    output: Output,
    ownsInput: boolean,
    chomps?: boolean,
  ): Task<unknown> {
    try {
      try {
        yield* work;
      } catch (error) {
        if (!ownsInput) throw error;
        this.input.cancelActions();
        if (!(error instanceof CloseInput)) throw positioned(error, this);
      }
      if (this.outputs.hasPushed) yield* this.closePushed();
    } finally {
      this.outputs.discardPushed();
    }
    const text = output.closeAtOnce() ?? (yield* output.close());
    return this.markup(chomps ? withoutLineEnding(text) : text);
  }

  /** Closes the files that are still pushed. */
  *closePushed(): Task {
    const { outputs } = this;
    for (; outputs.hasPushed; outputs.remove(outputs.top)) yield* this.job.close(outputs.top);
  }
}

function* ignoreResult(task: Task<unknown>): Task {
  yield* task;
}

// deno-lint-ignore require-yield
function* ending(failure: { thrown: unknown } | undefined): Task {
  if (failure) throw failure.thrown;
}

function chompsEnd({ end }: Block): boolean {
  return end!.rules.chompsDefinitions && end!.margin !== undefined;
}

function withoutLineEnding(text: string): string {
  if (text.endsWith("\r\n")) return text.slice(0, -2);
  return text.endsWith("\n") || text.endsWith("\r") ? text.slice(0, -1) : text;
}
