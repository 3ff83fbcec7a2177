/**
 * Writes the source of one generator function for a tree. In that source, `r` is the engine's
 * runtime, `h` the helpers, `L` the library and `T` a table of tokens and other constants. `s0`,
 * `s1` and so on are the frames, `t` holds the latest value, and `w` holds a task that remains.
 * `turns` has the items of a loop that the engine has begun, and `file` is the {@link Rereading} of
 * a whole file. The user's code cannot name any of these, because all its free names are rewritten
 * to cells.
 */
import { Fault } from "../../../base/fault.ts";
import { copyOf } from "../../../base/source_text.ts";
import type { Task } from "../../../base/task.ts";
import { Macro, Text } from "../../../syntax/tokens.ts";
import type { Block, Node } from "../../../syntax/tree.ts";
import type { Code, Jump, Rereading, Runtime, Use } from "../../language.ts";
import {
  cellParameter,
  CHECKS_PARAMETER,
  MARKUP_PARAMETER,
  nameParameter,
} from "../generated_names.ts";
import { bareName } from "../words.ts";
import { framed, Usage } from "./frames.ts";
import { type Helpers, LIBRARY } from "./helpers.ts";
import { placeOf, type Segment } from "./scripts.ts";
import type { NamesOf, Piece } from "../headers.ts";
import type { Translation } from "./translation.ts";
import type { Turns } from "./turns.ts";

export type TreeFunction = (
  library: typeof LIBRARY,
  helpers: Helpers,
  runtime: Runtime,
  table: readonly unknown[],
  turns: Turns | undefined,
  file: Rereading | undefined,
) => Task<Jump | undefined>;

/** Returns the statements for one kind of block. */
export type EmitBlock = (emitter: Emitter, block: Block) => string;

/** Makes the code to evaluate from a command's argument. */
export type Form = (macro: Macro) => Piece;

/** The {@link Form} of a command whose whole argument is an expression. */
export const WHOLE: Form = ({ text }) => ({ text, shift: 0 });

/** The blocks that the engine runs as it reads them, at the top level of a file. */
const STREAMED: ReadonlySet<string> = new Set(["if", "for", "divert"]);

interface Translator {
  translate(origin: Code, piece: Piece, use: Use): Translation;
  isQuick(text: string, use: Use): boolean;
  namesIn(macro: Code): NamesOf;
}

export class Emitter {
  readonly table: unknown[] = [];
  /** Whether the function has code that may loop for long, or go on after a wait. */
  mayRunLong = false;
  /** The name of the constant that holds the frame of the code that is being written. */
  frame = "s0";
  /** Whether the code that is being written stands within a loop of the same generated function. */
  inLoop = false;
  /**
   * The names of the `Turns` of the enclosing loops, or `undefined` where no {@link checkpoint} is
   * needed. Checkpoints are needed only where the engine would stream the file, because only there
   * can code change how the text after it is scanned. The engine streams just the first turn of a
   * loop, so a checkpoint tests the count of each of these.
   */
  #streamedLoops: readonly string[] | undefined = undefined;
  #usage = new Usage();
  #freshNames = 0;
  readonly #codes: { macro: Macro; piece: Piece; use: Use; translation: Translation }[] = [];

  constructor(readonly translator: Translator, readonly blocks: Record<string, EmitBlock>) {}

  /**
   * Wraps `body` into the whole function. In `body`, each piece of the user's code is only a number
   * between two `#` signs. The code is put in here, where its offsets in the source become known.
   */
  finish(body: string): { source: string; segments(): Segment[]; places: string } {
    const names = [...this.#usage.used].map((name) =>
      `const ${nameParameter(name)} = h.name(${JSON.stringify(name)}), ` +
      `${cellParameter(`@${name}`)} = ${nameParameter(name)}.cell, ` +
      `${cellParameter(name)} = s0.resolve(${nameParameter(name)});\n`
    );
    const library = Object.keys(LIBRARY).map((key) =>
      key === "markup" ? `markup: ${MARKUP_PARAMETER}` : key
    );
    let source =
      `(function* (L, h, r, T, turns, file) { "use strict"; const { ${library} } = L, s0 = r.scope;` +
      ` const ${CHECKS_PARAMETER} = h.checks; let t, w;\n${names.join("")}`;
    const starts: [code: number, start: number][] = [];
    for (const [index, part] of body.split("#").entries()) {
      if (index % 2) starts.push([Number(part), source.length]);
      source += index % 2 ? this.#codes[Number(part)]!.translation.body : part;
    }
    const segments = () =>
      starts.map(([index, start]): Segment => {
        const { macro, piece, use, translation: { body, edits, shift, makesFunctions } } = this
          .#codes[index]!;
        return {
          start,
          end: start + body.length,
          edits,
          text: copyOf(macro.text),
          shift: piece.shift - shift,
          locate: macro.detached(),
          isQuick: quickTest(this.translator, copyOf(piece.text), use),
          isTiedToPlace: makesFunctions,
        };
      });
    const places = this.#codes.filter(({ translation }) => translation.makesFunctions)
      .map(({ macro }) => placeOf(macro)).join("");
    return { source: `${source}})`, segments, places };
  }

  /** Adds a value to the table, and returns an expression for it. */
  constant(value: unknown): string {
    return `T[${this.table.push(value) - 1}]`;
  }

  /** Returns a name that is not yet used in the function. */
  fresh(prefix: string): string {
    return `${prefix}${++this.#freshNames}`;
  }

  /** The statements for a whole file. */
  file(nodes: readonly Node[]): string {
    this.#streamedLoops = [];
    return `try {\n${this.nodes(nodes)}} catch (e) { yield* file.finishFile(e); }\n`;
  }

  nodes(nodes: readonly Node[]): string {
    let statements = "";
    for (let i = 0; i < nodes.length; i++) {
      const node = nodes[i]!;
      if (node instanceof Text) statements += `r.copy(${this.constant(node)});\n`;
      else if (!(node instanceof Macro)) {
        statements += this.#indented(node.opening, this.block(node) + this.#afterBlock(node));
      } else {
        // A value and the text after it are written by one call.
        const next = node.kind === "value" && !node.indents && nodes[i + 1] instanceof Text
          ? nodes[++i]
          : undefined;
        statements += this.#macro(node, next as Text | undefined);
      }
    }
    return statements;
  }

  /**
   * Returns the statements for a block, without the indenting that its `|` asks for. If the opening
   * command is invalid, the statements throw that error when they are reached.
   */
  block(block: Block): string {
    const { frame, inLoop } = this;
    const streamedLoops = this.#streamedLoops;
    if (!STREAMED.has(block.name)) this.#streamedLoops = undefined;
    try {
      return this.blocks[block.name]!(this, block);
    } catch (error) {
      Object.assign(this, { frame, inLoop });
      return this.failure(block.opening, error);
    } finally {
      this.#streamedLoops = streamedLoops;
    }
  }

  /**
   * Returns statements that run any actions which a loop's iterator has queued, as the engine does
   * after a block.
   */
  #afterBlock({ name, end }: Block): string {
    return name === "if" ? "" : this.runTask("r.conclude()") + this.checkpoint(end!);
  }

  /**
   * Returns a statement that leaves the rest of the file to the engine, if code has changed how the
   * text after `macro` is scanned. For a command that starts a part of a block, `taken` is an
   * expression for whether that part runs.
   */
  checkpoint(macro: Macro, taken: string = ""): string {
    if (!this.#streamedLoops) return "";
    const tests = ["file.due", ...this.#streamedLoops.map((turns) => `${turns}.count < 2`)];
    return `if (${tests.join(" && ")}) throw file.after(${this.constant(macro)}, ${taken});\n`;
  }

  /**
   * Wraps the statements of a block, so that the engine can finish it after a {@link checkpoint}.
   */
  resumable(statements: () => string, turns?: string): string {
    if (!this.#streamedLoops) return statements();
    if (turns) this.#streamedLoops = [...this.#streamedLoops, turns];
    const later = turns
      ? `${turns}.count > 0 ? (block) => h.laterTurns(r, block, ${turns}) : void 0`
      : "";
    return `try {\n${statements()}} catch (e) { yield* file.finishBlock(e, ${this.frame}, ${later}); }\n`;
  }

  /** Statements that throw `error` at `macro`. */
  failure(macro: Macro, error: unknown): string {
    if (!(error instanceof Fault)) throw error;
    return `${this.at(macro)} throw ${this.constant(error)};\n`;
  }

  /**
   * Returns the statements for a block whose opening command has inner macros. Such a block is
   * compiled only at run time, once those macros have run.
   */
  deferredBlock(block: Block): string {
    return `${this.at(block.opening)} t = yield* h.resolveAndRun(r, ${this.constant(block)});\n` +
      (this.inLoop
        ? 'if (t === "break") break; if (t === "continue") continue;\n'
        : "if (t) return t;\n");
  }

  /** A statement that makes `macro` the running macro. */
  at(macro: Macro): string {
    return `r.macro = ${this.constant(macro)};`;
  }

  /**
   * Returns a statement that evaluates `call`. If the result is a task, the statement runs that
   * task and then the code in `afterwards`.
   */
  runTask(call: string, afterwards: string = ""): string {
    return `if (w = ${call}) { t = yield* w; ${afterwards}}\n`;
  }

  /** Statements that leave the awaited value of a command's code in `t`. */
  evaluate(macro: Macro, form: Form = WHOLE): string {
    const code = this.expression(macro, form);
    return `${this.at(macro)} t = ${code};\n${this.runTask("r.conclude(t)")}`;
  }

  /** An expression for a command's code. */
  expression(macro: Macro, form: Form): string {
    const inline = macro.nested ? undefined : this.#inline(macro, form(macro), "test");
    if (inline !== undefined) return inline;
    return `yield* h.evaluate(r, ${this.constant(macro)}, ${this.constant(form)})`;
  }

  /** An expression for the cell that declaring `name` sets. */
  declare(name: string): string {
    this.#usage.used.add(name);
    this.#usage.declared.add(name);
    return `${this.frame}.declare(${cellParameter(name)})`;
  }

  /** The statements for one part of a block. Under strict, they get a frame of their own. */
  body(opening: Macro, nodes: readonly Node[]): string {
    if (!opening.rules.blockScopes || nodes.every((node) => node instanceof Text)) {
      return this.nodes(nodes);
    }
    return this.scoped(opening, () => this.nodes(nodes), []) + this.restoreScope();
  }

  /**
   * Puts the statements that `body` gives into a frame of their own. `locals` are names with
   * expressions for their values. `isCall` marks the body of a defined block.
   */
  scoped(
    opening: Macro,
    body: () => string,
    locals: [string, string][],
    isCall: boolean = false,
  ): string {
    const [outer, outerUsage, usage] = [this.frame, this.#usage, new Usage()];
    const name = this.frame = this.fresh("s");
    this.#usage = usage;
    try {
      const frame = { name, outer, locals, isCall, strict: opening.rules.blockScopes };
      return framed(frame, body(), usage, outerUsage);
    } finally {
      [this.frame, this.#usage] = [outer, outerUsage];
    }
  }

  /** Returns a statement that makes the current frame the runtime's scope again. */
  restoreScope(): string {
    return `r.scope = ${this.frame};\n`;
  }

  /**
   * Calls `body` with {@link inLoop} set: true for the body of a loop, false for a defined block.
   */
  withLoop(inLoop: boolean, body: () => string): string {
    const outer = this.inLoop;
    this.inLoop = inLoop;
    const statements = body();
    this.inLoop = outer;
    return statements;
  }

  /**
   * Wraps `statements` in a `try`. The expression `begin` is evaluated first and gives a function,
   * which the `finally` calls.
   */
  bracketed(begin: string, statements: string): string {
    const end = this.fresh("end");
    return `{ const ${end} = ${begin}; try {\n${statements}} finally { ${end}(); } }\n`;
  }

  #indented(macro: Macro, statements: string): string {
    if (!macro.indents) return statements;
    return this.at(macro) + this.bracketed(`r.indent(${this.constant(macro)})`, statements);
  }

  #macro(macro: Macro, next: Text | undefined): string {
    const { kind, role, name } = macro;
    if (role === "jump") {
      return `r.beforeJump(${this.constant(macro)}); ${this.inLoop ? name : `return "${name}"`};\n`;
    }
    if (kind === "comment") return "";
    const statements = (kind === "value" || kind === "code") && !macro.nested &&
      this.#code(macro, next);
    if (statements) return this.#indented(macro, this.at(macro) + statements);
    return this.runTask(`r.perform(${this.constant(macro)})`, this.checkpoint(macro)) +
      this.nodes(next ? [next] : []);
  }

  /**
   * Returns the statements for a value macro or a code macro, or `undefined` if the macro has to be
   * compiled by itself.
   */
  #code(macro: Macro, next: Text | undefined): string | undefined {
    const wantsValue = macro.kind === "value";
    const bare = bareName(macro.text);
    const code = this.#inline(macro, WHOLE(macro), bare ? "test" : wantsValue ? "value" : "effect");
    if (code === undefined) return;
    let result = code;
    if (bare) {
      const owner = bare.owner && this.#inline(macro, { text: bare.owner, shift: 0 }, "test");
      const called = `typeof (t = ${code}) === "function" ? ` +
        (wantsValue ? `t.call(${owner || ""})` : `h.callBare(t, ${owner || "undefined"})`);
      result = `${called} : ${wantsValue ? "t" : "h.dropValue()"}`;
    } else if (!wantsValue) {
      result = this.#codes.at(-1)!.translation.idle
        ? `(${code}, h.dropValue())`
        : `h.ignoreResult(${code})`;
    }
    const checkpoint = this.checkpoint(macro);
    if (!next) {
      return this.runTask(`r.${wantsValue ? "show" : "conclude"}(${result})`, checkpoint);
    }
    const text = this.constant(next);
    return this.runTask(`r.show(${result}, ${text})`, `${checkpoint}r.copy(${text}); `);
  }

  /**
   * An expression for the user's code. There is none if the code is invalid, awaits, imports or
   * calls `eval`.
   */
  #inline(macro: Macro, piece: Piece, use: Use): string | undefined {
    let translation: Translation;
    try {
      translation = this.translator.translate(macro, piece, use);
    } catch (error) {
      if (error instanceof Fault) return;
      throw error;
    }
    const { names, declared, prelude, isExpression, awaits, needsContext, linkage } = translation;
    if (awaits || needsContext || linkage || translation.callsEval) return;
    this.#usage.makesFunctions ||= translation.makesFunctions;
    this.mayRunLong ||= !isExpression;
    for (const name of names) this.#usage.used.add(name.replace("@", ""));
    const place = `#${this.#codes.push({ macro, piece, use, translation }) - 1}#`;
    if (isExpression) return `(${place}\n)`;
    return `(() => { ${
      declared.map((name) => `${this.declare(name)};`).join("")
    }${prelude}\n${place}\n})()`;
  }
}

/** This closure is made outside the emitter, so that it does not keep the tree in memory. */
function quickTest(translator: Translator, text: string, use: Use): () => boolean {
  return () => translator.isQuick(text, use);
}
