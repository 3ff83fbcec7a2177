import { type Eventual, isPromise, type Task, wait } from "../base/task.ts";
import type { FoundFile } from "../files/search.ts";
import type { Program, Scope, Use } from "../languages/language.ts";
import { CLOSERS, Macro, Text, type Token } from "../syntax/tokens.ts";
import { positioned } from "./diagnostics.ts";
import { type Caller, CloseInput, Input } from "./input.ts";
import { Output } from "./output/output.ts";
import { OutputStack } from "./output/output_stack.ts";
import { PLAIN_UTF8 } from "./output/sink.ts";
import type { Source } from "./source.ts";
import type { Environment, TopLevel } from "./surroundings.ts";
import { FileTokens, TokenList, type Tokens } from "./token_streams.ts";
import { numeral, textOf } from "./output/values.ts";

/**
 * One thread of expansion: the loop that copies text and runs macros, and where it stands.
 * Whatever can run beside it, such as the body of a defined block, is an expansion of its own.
 */
export class Expansion {
  readonly session: Environment<Expansion>;
  readonly outputs: OutputStack;
  /** The macro that is running, or that ran last. */
  macro: Macro | undefined;
  /** Code called it for its text, and may be unable to wait: it never pauses for the reader. */
  readonly #called: boolean;

  constructor(
    readonly job: TopLevel<Expansion>,
    public input: Input,
    public scope: Scope,
    output: Output,
    parent?: Expansion,
  ) {
    this.session = job.session;
    this.outputs = new OutputStack(output, parent?.outputs);
    this.macro = parent?.macro;
    this.#called = parent !== undefined;
  }

  /** The running macro, as the origin of a further input. */
  caller(how: Caller["how"]): Caller {
    return { how, input: this.input, macro: this.macro };
  }

  /** Expands `tokens` to their end or, within a block, to the command that ends the stretch. */
  *run(tokens: Tokens, opening?: Macro, begun?: Task): Task<Macro | undefined> {
    try {
      if (begun) yield* begun;
      for (;;) {
        const stop = this.#proceed(tokens, opening !== undefined);
        if (stop instanceof Macro) return stop;
        if (stop) yield* stop;
        else if (tokens.done) return;
        else yield* tokens.fill();
      }
    } catch (error) {
      throw positioned(error, this);
    }
  }

  /** {@link run} for a loop's body, which mostly ends without the need for a task. */
  replay(body: TokenList): Task<unknown> | undefined {
    const stop = this.#proceed(body, false) as Task | undefined;
    return stop && this.run(body, undefined, stop);
  }

  /** The hot loop. It stops at the end of a stretch, at a task, and where the tokens run out. */
  #proceed(tokens: Tokens, inBlock: boolean): Macro | Task | undefined {
    const { job, outputs } = this;
    let token: Token | undefined;
    try {
      while (job.congestion === undefined || this.#called) {
        token = undefined;
        token = tokens.next(this.input.hooks);
        if (token === undefined) return;
        if (token instanceof Text) {
          outputs.top.write(token.text, token);
          continue;
        }
        this.macro = token;
        if (inBlock && CLOSERS.has(token.name)) return token;
        const task = this.#perform(token, tokens);
        if (task) return task;
      }
      return wait(job.congestion);
    } catch (error) {
      throw positioned(
        error,
        this,
        token instanceof Text ? token.source.locate(token.start) : undefined,
      );
    }
  }

  /** Runs a macro. Most are finished on return; one that is not gives the task that remains. */
  #perform(macro: Macro, tokens: Tokens): Task | undefined {
    return macro.nested || macro.indents
      ? this.#performWithin(macro, tokens)
      : this.#dispatch(macro, tokens);
  }

  /** The value of the condition in a command's argument. */
  *test(macro: Macro): Task<unknown> {
    if (macro.nested) macro = yield* this.#resolve(macro);
    const result = yield* wait(this.#program(macro, "test")(this.scope));
    yield* this.runErrands();
    return result;
  }

  /** Writes a value by the rules for `.` and `write`. */
  write(value: unknown): void {
    const output = this.outputs.top;
    if (typeof value === "number") return output.write(numeral(value), this.macro);
    const text = typeof value === "string" ? value : this.textOf(value);
    if (!(value instanceof Uint8Array)) this.job.noteValue(text, this);
    output.write(text, this.macro);
  }

  textOf(value: unknown): string {
    return textOf(value, (this.outputs.file.sink ?? PLAIN_UTF8).encoding);
  }

  /** Expands a file in place. */
  *include(file: FoundFile): Task {
    const source = this.session.workspace.source(file);
    try {
      yield* this.read(new Input(file.path, this.input.hooks, this.caller("included")), source);
    } finally {
      source.close();
    }
  }

  /** Expands a source, or tokens that were read earlier, as `input`. */
  *read(input: Input, from: Source | Tokens): Task {
    const { input: outer, macro, session } = this;
    const tokens = "next" in from
      ? from
      : new FileTokens(from, session.dialect, input.hooks, this.job);
    [this.input, this.macro] = [input, undefined];
    try {
      yield* this.run(tokens);
    } catch (error) {
      if (!(error instanceof CloseInput)) throw error;
    } finally {
      for (const errand of input.errands.splice(0)) errand.cancel?.();
      [this.input, this.macro] = [outer, macro];
    }
  }

  /** The text that `work` writes, in an expansion of its own. */
  collect(work: (child: Expansion) => Task, scope: Scope = this.scope): Eventual<string> {
    const output = new Output();
    const child = new Expansion(this.job, this.input, scope, output, this);
    return this.session.drive(
      child,
      (function* () {
        yield* child.complete(work(child));
        return yield* output.close();
      })(),
    );
  }

  /** Runs `task`, then closes the outputs that it left open; after a failure, discards them. */
  *complete(task: Task): Task {
    let open: Output[] = [];
    try {
      yield* task;
      open = this.outputs.popAll();
      for (; open.length > 0; open.shift()) yield* this.job.close(open[0]!);
    } finally {
      for (const output of [...open, ...this.outputs.popAll()]) output.discard();
    }
  }

  /** Does what the macro that has just ended asked for. */
  *runErrands(): Task {
    const { input } = this;
    while (input.errands.length > 0) yield* input.errands.shift()!.run();
    if (input.closing) throw new CloseInput();
  }

  #dispatch(macro: Macro, tokens: Tokens): Task | undefined {
    const { kind } = macro;
    if (kind === "comment") return;
    if (kind === "command") return this.#command(macro, tokens);
    if (kind === "deferred") return void this.outputs.top.write(this.job.defer(macro, this), macro);

    const result = this.#program(macro, kind === "value" ? "value" : "effect")(this.scope);
    const { errands, closing } = this.input;
    if (isPromise(result) || errands.length > 0 || closing) return this.#conclude(macro, result);
    if (kind === "value") this.write(result);
  }

  #program(macro: Macro, use: Use): Program {
    this.macro = macro;
    return (macro.compiled ??= this.session.language.compile(macro, use)) as Program;
  }

  *#conclude(macro: Macro, result: unknown): Task {
    const value = yield* wait(result);
    if (macro.kind === "value") this.write(value);
    yield* this.runErrands();
  }

  *#command(macro: Macro, tokens: Tokens): Task {
    const task = this.session.commands.find(macro.name)(this, macro, tokens);
    if (task) yield* task;
    yield* this.runErrands();
  }

  /** Runs a macro that has inner macros or the `|` prefix. */
  *#performWithin(macro: Macro, tokens: Tokens): Task {
    if (macro.nested) macro = yield* this.#resolve(macro);
    const margin = macro.name === "undivert" ? macro.margin : undefined;
    const restore = macro.indents ? this.outputs.top.indent(margin) : undefined;
    try {
      const task = this.#dispatch(macro, tokens);
      if (task) yield* task;
    } finally {
      restore?.();
    }
  }

  /** The macro with its inner macros run. */
  *#resolve(macro: Macro): Task<Macro> {
    const written: string[] = [];
    for (const inner of macro.body) {
      if (!(inner instanceof Macro)) continue;
      if (inner.takesLine && inner.name !== "undivert") {
        throw inner.fault(`":${inner.name}" cannot stand within another macro`);
      }
      const output = new Output();
      this.outputs.push(output);
      try {
        yield* this.run(new TokenList([inner]));
      } finally {
        this.outputs.remove(output);
      }
      written.push(yield* output.close());
    }
    return this.macro = macro.resolved(written);
  }
}
