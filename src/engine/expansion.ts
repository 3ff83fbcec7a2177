/** Runs macros one at a time. After each, it runs the actions that the macro has queued. */
import {
  beginTask,
  driveOn,
  type Eventual,
  isPromise,
  type Task,
  unprintable,
  wait,
} from "../base/task.ts";
import type { Jump, Opener, Program, Runtime, Scope, Use } from "../languages/language.ts";
import { Macro, type Text } from "../syntax/tokens.ts";
import type { Block } from "../syntax/tree.ts";
import { type Context, createContext } from "./context.ts";
import { Definition } from "./definition.ts";
import type { Environment } from "./environment.ts";
import { CloseInput, type Input } from "./input/input.ts";
import type { Reader } from "./input/reader.ts";
import type { Job } from "./job.ts";
import { Output } from "./output/output.ts";
import { Writer } from "./writer.ts";

/** Runs a `:` command. A command that opens a block reads the rest of that block from `reader`. */
export type Command = (
  expansion: Expansion,
  macro: Macro,
  reader?: Reader,
) => Task<Jump | void> | void;

let context: Context<Expansion> | undefined;

/**
 * One thread of work, which runs macros. Anything that can run concurrently with it, such as a call
 * of a defined block, gets an expansion of its own.
 */
export class Expansion extends Writer implements Runtime {
  /**
   * True for a call of a defined block, `capture` or `expand`. The calling code may be synchronous,
   * so such an expansion must not pause for the output's reader.
   */
  readonly #isCalledByCode: boolean;

  constructor(
    job: Job,
    readonly command: Command,
    input: Input,
    public scope: Scope,
    output: Output,
    parent?: Expansion,
  ) {
    super(job, input, output, parent);
    this.#isCalledByCode = parent !== undefined;
  }

  /** The expansion that the running code belongs to, in any environment. */
  static get running(): Expansion | undefined {
    return context?.getStore();
  }

  /**
   * The expansion of `environment` that the running code belongs to. If the host has called that
   * code from outside, this is the expansion that ran last.
   */
  static current(environment: Environment): Expansion {
    const { running } = Expansion;
    return running?.environment === environment ? running : environment.latest as Expansion;
  }

  /**
   * Whether this expansion is free to wait. It is not if a template's code has called it, because
   * that code may be synchronous.
   */
  get mayWait(): boolean {
    return !this.#isCalledByCode && !this.job.caller;
  }

  /** The promise to wait for while the reader of the output is behind. */
  get backpressure(): Promise<void> | undefined {
    return this.#isCalledByCode ? undefined : this.job.backpressure;
  }

  get mayPause(): boolean {
    const { options, ownCommands } = this.environment;
    return this.mayWait && !options.alone && (this.job.pace === "stream" || ownCommands.size > 0);
  }

  /** Runs a task with this expansion as the current one, after each wait too. */
  drive<T>(task: Task<T>): Eventual<T> {
    if (this.environment.language.supervise && this.mayWait) task = this.#supervised(task);
    const state = this.#runAsCurrent(beginTask<T>, task);
    if (state.done) return state.value;
    this.environment.expectPromises();
    return driveOn(task, state.value, (stretch) => {
      this.environment.files.changes++;
      this.environment.language.resume?.(this.scope);
      return this.#runAsCurrent(stretch, undefined);
    });
  }

  *#supervised<T>(task: Task<T>): Task<T> {
    try {
      return yield* this.environment.language.supervise!(this.job, task);
    } catch (error) {
      throw this.positioned(error);
    }
  }

  within<T>(action: () => T): T {
    return this.#runAsCurrent(action, undefined);
  }

  #runAsCurrent<A, R>(action: (argument: A) => R, argument: A): R {
    const { environment } = this;
    const outer = environment.latest;
    environment.latest = this;
    try {
      return (context ??= createContext()).run(this, action, argument);
    } finally {
      if (this.#isCalledByCode) environment.latest = outer;
    }
  }

  show(value: unknown, next?: Text): Task | undefined {
    if (isPromise(value)) return this.#showLater(value);
    const text = this.shownText(value);
    const output = this.outputs.top;
    if (next !== undefined && !this.#hasWorkAfterMacro() && output.tryWriteBoth(text, next.text)) {
      return;
    }
    output.write(text, this.macro);
    if (this.#hasWorkAfterMacro()) return this.#finishMacro(undefined);
    if (next !== undefined) this.copy(next);
  }

  *#showLater(promise: PromiseLike<unknown>): Task {
    yield* this.show(yield promise) ?? [];
  }

  conclude<T>(result: T): Task<Awaited<T>> | undefined {
    return isPromise(result) || this.#hasWorkAfterMacro() ? this.#finishMacro(result) : undefined;
  }

  #hasWorkAfterMacro(): boolean {
    const { input } = this;
    return input.actions.length > 0 || input.closing || this.job.backpressure !== undefined;
  }

  /**
   * Awaits `result`, runs the actions that the macro has queued, and lets the output's reader catch
   * up.
   */
  *#finishMacro<T>(result: T): Task<Awaited<T>> {
    const value = yield* wait(result);
    const { input } = this;
    while (input.actions.length > 0) yield* input.actions.shift()!.run();
    if (input.closing) throw new CloseInput();
    yield* wait(this.backpressure);
    return value as Awaited<T>;
  }

  /** Evaluates the condition of an `:if` or an `:elif`. */
  *test(macro: Macro): Task<unknown> {
    this.macro = macro = yield* this.resolve(macro);
    const program = yield* wait(this.#program(macro, "test"));
    return yield* this.#finishMacro(program(this.scope));
  }

  /**
   * Runs a macro. Most macros are finished when this returns. For the others, it returns a task
   * that does the rest.
   */
  perform(macro: Macro, reader?: Reader): Task<Jump | void> | undefined {
    this.macro = macro;
    return macro.nested || macro.indents
      ? this.#performPrepared(macro, reader)
      : this.#dispatch(macro, reader);
  }

  /** Runs a macro that needs preparing, because it has inner macros or the `|` prefix. */
  *#performPrepared(macro: Macro, reader?: Reader): Task<Jump | void> {
    if (macro.nested) macro = yield* this.resolve(macro);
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
    const result = this.#program(macro, kind === "value" ? "value" : "effect")(this.scope);
    if (kind === "value") return this.show(result);
    const rest = this.conclude(result);
    return rest && ignoreResult(rest);
  }

  #program(macro: Macro, use: Use): Program {
    const { language } = this.environment;
    if (macro.compiledBy !== language) {
      macro.compiled = language.compile(macro, use);
      macro.compiledBy = language;
    }
    return macro.compiled as Program;
  }

  *#command(macro: Macro, reader?: Reader): Task<Jump | void> {
    const task = this.command(this, macro, reader);
    const jump = task && (yield* task);
    if (this.#hasWorkAfterMacro()) yield* this.#finishMacro(undefined);
    return jump;
  }

  *resolve(macro: Macro): Task<Macro> {
    if (!macro.nested) return macro;
    const written: string[] = [];
    const escapes = this.escapes;
    for (const inner of macro.body) {
      if (!(inner instanceof Macro)) continue;
      if (inner.role) throw inner.fault(`":${inner.name}" cannot stand within another macro`);
      const output = new Output();
      this.outputs.push(output);
      this.escapes = false;
      try {
        const task = this.perform(inner);
        if (task) yield* task;
      } finally {
        this.escapes = escapes;
        this.outputs.remove(output);
      }
      written.push(yield* output.close());
    }
    return this.macro = macro.resolved(written);
  }

  define<T>(
    block: Block,
    body: (runtime: Runtime, values: T) => Task<unknown>,
  ): (values: T) => unknown {
    const { environment } = this;
    const definition = new Definition(block, this);
    return (values) => {
      const caller = Expansion.current(environment);
      return caller.collect(body, definition.inputFor(caller), values, definition.dropsLineEnding);
    };
  }

  opener(block: Block): Opener {
    const definition = new Definition(block, this);
    return (runtime) => {
      const caller = runtime as Expansion;
      const [input, output] = [definition.inputFor(caller), new Output()];
      const child = new Expansion(caller.job, caller.command, input, caller.scope, output, caller);
      child.macro = undefined;
      return {
        runtime: child,
        end: (failure) =>
          child.drive(
            child.#collect(throwIfFailed(failure), output, true, definition.dropsLineEnding),
          ),
      };
    };
  }

  /**
   * Runs `work` in a child expansion, and returns the text that it writes, or a promise of that
   * text. The child reads `input` if that is given, and otherwise shares this expansion's input.
   */
  collect<T>(
    work: (child: Expansion, values: T) => Task<unknown>,
    input?: Input,
    values?: T,
    dropsLineEnding?: boolean,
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
      child.#collect(work(child, values!), output, input !== undefined, dropsLineEnding),
    );
    return text instanceof Promise ? unprintable(text) : text;
  }

  /**
   * Runs `work`, closes the outputs, and returns the text of `output`. `ownsInput` is true if this
   * expansion has an input of its own, which then ends here.
   */
  *#collect(
    work: Task<unknown>,
    output: Output,
    ownsInput: boolean,
    dropsLineEnding?: boolean,
  ): Task<unknown> {
    try {
      try {
        yield* work;
      } catch (error) {
        if (!ownsInput) throw error;
        this.input.cancelActions();
        if (!(error instanceof CloseInput)) throw this.positioned(error);
      }
      if (this.outputs.hasPushed) yield* this.closePushed();
    } finally {
      this.outputs.discardPushed();
    }
    const text = output.closeAtOnce() ?? (yield* output.close());
    return this.markup(dropsLineEnding ? withoutLineEnding(text) : text);
  }
}

function* ignoreResult(task: Task<unknown>): Task {
  yield* task;
}

// deno-lint-ignore require-yield
function* throwIfFailed(failure: { thrown: unknown } | undefined): Task {
  if (failure) throw failure.thrown;
}

function withoutLineEnding(text: string): string {
  if (text.endsWith("\r\n")) return text.slice(0, -2);
  return text.endsWith("\n") || text.endsWith("\r") ? text.slice(0, -1) : text;
}
