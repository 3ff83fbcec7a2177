/** JavaScript and TypeScript as a macro language. This file chooses how each piece of code runs. */
import { Fault, messageOf } from "../../base/fault.ts";
import { forced } from "../../base/forced_path.ts";
import { SourceText } from "../../base/source_text.ts";
import { andThen, drive, type Eventual, type Task, wait } from "../../base/task.ts";
import { requireDecoded } from "../../files/decoder.ts";
import { quietly } from "../../files/os.ts";
import { paths } from "../../files/paths.ts";
import type { Macro } from "../../syntax/tokens.ts";
import type { Block, Node } from "../../syntax/tree.ts";
import {
  type Code,
  derivedCode,
  type Diagnosis,
  type Host,
  type Jump,
  type Language,
  locateWithin,
  type Program,
  type Replayer,
  type Rereading,
  type Runtime,
  type Scope,
  type Use,
} from "../language.ts";
import { builtinsOf } from "./builtins.ts";
import type { CompiledTree, Compiler } from "./compiled/compiler.ts";
import type { Unit } from "./compiled/unit.ts";
import { defined, type Helpers, isDefinedBlock, LIBRARY } from "./compiled/helpers.ts";
import { Turns } from "./compiled/turns.ts";
import { callBody } from "./defined_block.ts";
import { asTyped } from "./generated_names.ts";
import { functionHeader, loopHeader, type Piece } from "./headers.ts";
import {
  holdsText,
  namesInResult,
  runtimeHint,
  syntaxHint,
  Unparsable,
  USE_RUBY,
  valueHint,
} from "./hints.ts";
import { faultsBehind } from "./import_errors.ts";
import { BegunLoop } from "./loop.ts";
import { nearKeyHint } from "./near_key.ts";
import defer * as linker from "./modules/modules.ts";
import { compileQuickly, outlineOf } from "./quick/compile_quickly.ts";
import { unsetNames } from "./quick/nodes.ts";
import { ProgramCache, type Run } from "./quick/program_cache.ts";
import type { Shape } from "./quick/shape.ts";
import { ValueChecks } from "./value_checks.ts";
import { Frame, type Name, type Outside, UNSET, Variables } from "./variables.ts";
import { bareName, WAYS_TO_MEMBERS } from "./words.ts";

/** An environment for JavaScript and TypeScript macros. */
export class JavaScript implements Language, Helpers, Outside {
  readonly #variables = new Variables(this);
  readonly globals: Frame = this.#variables.root;
  #modules: linker.Modules | undefined = undefined;
  #programs: Partial<Record<Use, ProgramCache>> = {};

  readonly checks: ValueChecks;

  constructor(readonly host: Host, readonly compiler: Compiler) {
    this.checks = new ValueChecks(compiler.joining, this);
  }

  set(name: string, value: unknown): void {
    this.#variables.cell(name).let = value;
  }

  compile(code: Code, use: Use): Program {
    return (this.#cache(use).tryLatest(code) ?? this.#cache(use).get(code)) as Program;
  }

  enter(scope: Scope): Scope {
    return new Frame(scope as Frame, [], true);
  }

  *loop(header: Macro, scope: Scope): Task<BegunLoop> {
    const { items, names, unpack } = loopHeader(header.text, this.compiler.namesIn(header));
    const evaluate = this.compile(derivedCode(header, items.text, items.shift), "test");
    const turns = new Turns(yield* wait(evaluate(scope)));
    const valuesOf = unpack ? this.#unpacker(header, unpack, scope) : (item: unknown) => [item];
    const locals = names.map((name) => this.name(name));
    return new BegunLoop(
      turns,
      (item) => (scope as Frame).with(locals, valuesOf(item), header.rules.blockScopes),
      (block, runtime) =>
        this.run(block, runtime, { turns, header: header.text.slice(0, items.shift) }),
    );
  }

  /**
   * Runs a block as one function. `begun` is given if the engine has already handled the opening
   * command. A loop then goes on with `begun.turns`, and a `:define` only returns the function that
   * runs its calls. `begun.header` is the part of the opening command that the compiled code
   * depends on.
   */
  run(
    block: Block,
    runtime: Runtime,
    begun?: { turns?: Turns; header: string },
  ): Task<Jump | undefined> {
    const { run, table } = this.#tree(block, begun?.header);
    return run(LIBRARY, this, runtime, table, begun?.turns, undefined);
  }

  define(block: Block, runtime: Runtime, replayer: Replayer): void {
    const { opening } = block;
    const scope = runtime.scope as Frame;
    const { name, names, unpack } = functionHeader(opening.text, this.compiler.namesIn(opening));
    const body = callBody({
      scope,
      parameters: names.map((name) => this.name(name)),
      strict: opening.rules.blockScopes,
      unpacker: unpack && (() => this.#unpacker(opening, unpack, scope)),
      // For a begun `:define`, `run` never waits, and returns the function that runs a call.
      compile: (call) => drive(this.run(block, call, { header: opening.text })) as never,
    }, replayer);
    scope.declare(scope.resolve(this.name(name))).let = defined(runtime.define(block, body));
  }

  resume(scope: Scope): void {
    (scope as Frame).call?.resume();
  }

  /**
   * Returns the function that turns a block's arguments, or a loop's item, into the values of the
   * names that the header binds.
   */
  #unpacker(macro: Macro, piece: Piece, scope: Scope): (...values: unknown[]) => unknown[] {
    const { text, shift, readsNoVariable } = piece;
    const unit = this.compiler.unit(derivedCode(macro, text, shift), "test", { readsNoVariable });
    return this.#runner(unit, true)(scope as Frame) as () => unknown[];
  }

  runFile(nodes: readonly Node[], runtime: Runtime, rereading: Rereading): Task<unknown> {
    const { run, table } = this.#tree(nodes);
    return run(LIBRARY, this, runtime, table, undefined, rereading);
  }

  #tree(tree: Block | readonly Node[], begunHeader?: string): CompiledTree {
    const compiled = this.compiler.knownTree(tree, begunHeader) ??
      this.compiler.tree(tree, begunHeader);
    if (compiled.mayRunLong) this.host.expectLoopsOrPromises();
    return compiled;
  }

  *laterTurns(runtime: Runtime, block: Block, turns: Turns): Task {
    runtime.macro = block.opening;
    if (yield* turns.hasNext()) {
      yield* this.run(block, runtime, { turns, header: block.opening.text });
    }
  }

  isSelfContained(code: Code): boolean {
    const outline = outlineOf(code.text, "test");
    const holdsPrimitive = ({ name }: { name: string }) => {
      const value = this.#variables.cell(name.replace("@", "")).peek;
      return Object(value) !== value;
    };
    return outline !== undefined && outline.idle && outline.uses.every(holdsPrimitive);
  }

  mayReachMembers(code: string): boolean {
    return this.host.options.bareNames === true || WAYS_TO_MEMBERS.test(code);
  }

  source(file: SourceText): Eventual<void> {
    if (paths.extension(file.file) === ".rb") {
      throw new Fault(`Cannot source "${file.file}": macros are JavaScript`, { hint: USE_RUBY });
    }
    this.host.expectLoopsOrPromises();
    return drive(this.#linker.source(file));
  }

  diagnose(thrown: unknown, running: Code | undefined): Diagnosis {
    thrown = faultsBehind.get(thrown as Error) ?? thrown;
    if (!(thrown instanceof Error)) {
      return { message: `A value was thrown: ${Deno.inspect(thrown, { breakLength: Infinity })}` };
    }
    const message = asTyped(messageOf(thrown)) || thrown.name;
    if (thrown instanceof Unparsable) {
      const incomplete = thrown.incomplete && running?.text.endsWith(thrown.code.text);
      return { message, location: thrown.location, hint: syntaxHint(thrown), incomplete };
    }
    const known = thrown instanceof Fault ? thrown : undefined;
    const unset = unsetNames.get(thrown);
    const names = () => this.#variables.names();
    const code = running?.text ?? "";
    return {
      message,
      location: known?.location ??
        (unset && running && locateWithin(running, unset.code, unset.offset)) ??
        this.compiler.scripts.trace(thrown, running),
      hint: quietly(() => valueHint(message, code, (name) => this.#lookUp(name))) ?? known?.hint ??
        runtimeHint(message, code, names, Object.keys(this.host.members)),
    };
  }

  /** The value of `name` or `@name` at the running macro, or `undefined`. */
  #lookUp(name: string): unknown {
    if (name.startsWith("@")) return this.name(name.slice(1)).cell.variable;
    return (this.host.runtime().scope as Frame).resolve(this.name(name)).peek;
  }

  misspelling({ text }: Code): string | undefined {
    return quietly(() => nearKeyHint(text, (name) => this.#lookUp(name)));
  }

  name(text: string): Name {
    return this.#variables.name(text);
  }

  *evaluate(runtime: Runtime, macro: Macro, form: (macro: Macro) => Piece): Task<unknown> {
    macro = yield* runtime.resolve(macro);
    const { text, shift } = form(macro);
    const program = this.compile(derivedCode(macro, text, shift), "test");
    return yield* wait(program(runtime.scope));
  }

  *resolveAndRun(runtime: Runtime, block: Block): Task<Jump | undefined> {
    block = block.openedBy(yield* runtime.resolve(block.opening));
    if (block.name !== "for") return yield* this.run(block, runtime);
    // The loop's items are evaluated apart, so that its body need not be compiled again when they
    // change.
    const loop = yield* this.loop(block.opening, runtime.scope);
    try {
      yield* runtime.conclude(undefined) ?? [];
      return yield* loop.finish(block, runtime);
    } finally {
      yield* loop.close();
    }
  }

  callBare(fn: () => unknown, owner: unknown): unknown {
    const result = fn.call(owner);
    return isDefinedBlock(fn) ? andThen(result, (text) => this.discarded(fn, text)) : result;
  }

  ignoreResult(result: unknown): undefined {
    if (result === undefined) return;
    if (result instanceof Promise) return void this.host.leftBehind(result);
    if (!holdsText(result)) return;
    const { macro, scope } = this.host.runtime();
    const isDefined = (name: string) =>
      isDefinedBlock((scope as Frame).resolve(this.name(name)).peek);
    if (macro && namesInResult(macro.text).some(isDefined)) this.host.dropped("text");
  }

  becameText(value: undefined | number): void {
    this.host.runtime().warnOfLost(value);
  }

  usedAsFilter(): void {
    const message = 'This "|" is a bitwise or, and what follows it is not a number';
    this.host.runtime().warn("filter", message, "| is no filter here: write f(x) for x | f");
  }

  dropValue(): undefined {
    this.host.dropped("value");
  }

  discarded(callee: unknown, result: unknown): void {
    if (isDefinedBlock(callee) && (result instanceof Promise || holdsText(result))) {
      this.host.dropped("text");
    }
  }

  leftBehind(promise: Promise<unknown>): void {
    this.host.leftBehind(promise);
  }

  expectLoopsOrPromises(): void {
    this.host.expectLoopsOrPromises();
  }

  builtin(name: string): unknown {
    if (name === "globalThis" || name === "self" || name === "global") return this.#variables.view;
    if (name === "eval") return this.evalIn(this.globals);
    const builtins = builtinsOf(this.host);
    return name in builtins ? builtins[name] : UNSET;
  }

  evalIn(scope: Frame): (text: unknown) => unknown {
    return (text) => {
      if (typeof text !== "string") return text;
      return this.#cache("test").get(derivedCode(new SourceText("<EVAL>", text), text))(scope);
    };
  }

  reachesOutside(): void {
    this.host.reachesOutside();
  }

  get #linker(): linker.Modules {
    return this.#modules ??= new linker.Modules(this.host, this.compiler, this.#variables);
  }

  #cache(use: Use): ProgramCache {
    return this.#programs[use] ??= new ProgramCache((text, code) => this.#program(text, code, use));
  }

  #program(text: string, code: Code, use: Use): Shape {
    requireDecoded("The code", code);
    const bare = use === "test" ? undefined : bareName(text);
    if (!bare) return this.#translate(text, code, use);
    const named = this.#cache("test").get(derivedCode(code, text));
    const owner = bare.owner ? this.#cache("test").get(derivedCode(code, bare.owner)) : undefined;
    return shapeWithoutNumbers((scope) => {
      const value = named(scope);
      if (typeof value !== "function") return use === "value" ? value : this.dropValue();
      return use === "value"
        ? value.call(owner?.(scope))
        : this.callBare(value as () => unknown, owner?.(scope));
    });
  }

  #translate(text: string, code: Code, use: Use): Shape {
    const { compiler } = this;
    const known = compiler.knownUnit(text, use);
    const quick = !known && !forced.neverQuick && compiler.allowsQuick(text) &&
      compileQuickly(text, use, this.#variables, this);
    if (quick) return quick;
    const unit = known ?? compiler.unit(code, use);
    return shapeWithoutNumbers(this.#runner(unit, use !== "effect"), unit.makesFunctions);
  }

  /**
   * Returns the function that runs a unit. Without `wantsValue`, that function returns `undefined`,
   * or a promise if the code awaits.
   */
  #runner(unit: Unit, wantsValue: boolean): Run {
    const { host } = this;
    if (!unit.isExpression) host.expectLoopsOrPromises();
    if (unit.linkage || unit.needsContext) {
      return (scope) => this.#linker.run(unit, scope, host.currentFile());
    }
    const run = unit.bind(this.#variables);
    if (wantsValue || unit.awaits) return run;
    return unit.idle
      ? (scope) => (run(scope), this.dropValue())
      : (scope) => this.ignoreResult(run(scope));
  }
}

/** Wraps a program that cannot be shared with macros which differ from it only in their numbers. */
function shapeWithoutNumbers(run: Run, isTiedToPlace: boolean = false): Shape {
  return { run: (scope) => run(scope), numbers: [], starts: [], isTiedToPlace };
}
