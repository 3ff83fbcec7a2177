/**
 * Writes the source of one generator function for a tree. In it, `r` is the engine's runtime, `h`
 * the helpers, `T` a table of tokens, `s0` and so on are the frames, `t` holds the latest value and
 * `w` a task that remains. The user's code cannot name these, since all its free names are cells.
 */
import { Fault } from "../../../base/fault.ts";
import { copyOf } from "../../../base/source_text.ts";
import type { Task } from "../../../base/task.ts";
import { Macro, Text } from "../../../syntax/tokens.ts";
import type { Block, Node } from "../../../syntax/tree.ts";
import { type Code, derivedCode, type Jump, type Runtime } from "../../language.ts";
import { cellParameter, MARKUP_PARAMETER, nameParameter } from "../generated_names.ts";
import { bareName } from "../words.ts";
import { framed, Usage } from "./frames.ts";
import { type Helpers, LIBRARY } from "./helpers.ts";
import type { Segment } from "./scripts.ts";
import type { Piece } from "../headers.ts";
import type { Translation } from "./translation.ts";
import type { Turns } from "./turns.ts";

export type TreeFunction = (
  library: typeof LIBRARY,
  helpers: Helpers,
  runtime: Runtime,
  table: readonly unknown[],
  turns?: Turns,
) => Task<Jump | undefined>;

/** Gives the statements for one kind of block. */
export type EmitBlock = (emitter: Emitter, block: Block) => string;

/** Makes the code to evaluate from a command. */
export type Form = (macro: Macro) => Piece;

/** The form of a command whose argument is an expression. */
export const WHOLE: Form = ({ text }) => ({ text, shift: 0 });

interface Translator {
  translate(origin: Code, piece: Piece, wantsValue: boolean): Translation;
  isQuick(text: string, wantsValue: boolean): boolean;
  readonly callsMayDeclare: boolean;
  readonly parser: { parameterNames(arrow: Code): string[] };
}

export class Emitter {
  readonly table: unknown[] = [];
  mayRunLong = false;
  /** The frame of the code that is being written. */
  frame = "s0";
  /** Whether that code stands within a loop of its own function, and within a defined block. */
  inLoop = false;
  inDefinition = false;
  #usage = new Usage();
  #depth = 0;
  readonly #codes: { macro: Macro; piece: Piece; wantsValue: boolean; translation: Translation }[] =
    [];

  constructor(readonly translator: Translator, readonly blocks: Record<string, EmitBlock>) {}

  /** The whole function. Only now does the user's code take its places, which are its numbers between `#`. */
  finish(body: string): { source: string; segments(): Segment[] } {
    const names = [...this.#usage.used].map((name) =>
      `const ${nameParameter(name)} = h.name(${JSON.stringify(name)}), ` +
      `${cellParameter(`@${name}`)} = ${nameParameter(name)}.cell, ` +
      `${cellParameter(name)} = s0.resolve(${nameParameter(name)});\n`
    );
    const library = Object.keys(LIBRARY).map((key) =>
      key === "markup" ? `markup: ${MARKUP_PARAMETER}` : key
    );
    let source =
      `(function* (L, h, r, T, turns) { "use strict"; const { ${library} } = L, s0 = r.scope;` +
      ` let t, w;\n${names.join("")}`;
    const starts: [code: number, start: number][] = [];
    for (const [index, part] of body.split("#").entries()) {
      if (index % 2) starts.push([Number(part), source.length]);
      source += index % 2 ? this.#codes[Number(part)]!.translation.body : part;
    }
    const segments = () =>
      starts.map(([index, start]): Segment => {
        const { macro, piece, wantsValue, translation: { body, edits, shift } } = this
          .#codes[index]!;
        return {
          start,
          end: start + body.length,
          edits,
          text: copyOf(macro.text),
          shift: piece.shift - shift,
          locate: macro.detached(),
          isQuick: quickTest(this.translator, copyOf(piece.text), wantsValue),
        };
      });
    return { source: `${source}})`, segments };
  }

  /** An expression for any value. */
  constant(value: unknown): string {
    return `T[${this.table.push(value) - 1}]`;
  }

  /** A name that no enclosing code of the function has. */
  fresh(prefix: string): string {
    return `${prefix}${++this.#depth}`;
  }

  nodes(nodes: readonly Node[]): string {
    let statements = "";
    for (let i = 0; i < nodes.length; i++) {
      const node = nodes[i]!;
      if (node instanceof Text) statements += `r.copy(${this.constant(node)});\n`;
      else if (!(node instanceof Macro)) {
        statements += this.#indented(node.opening, this.block(node));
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

  /** A block, less its `|`. What is wrong with its command is thrown when it is reached. */
  block(block: Block): string {
    const { frame, inLoop, inDefinition } = this;
    try {
      return this.blocks[block.name]!(this, block);
    } catch (error) {
      Object.assign(this, { frame, inLoop, inDefinition });
      return this.failure(block.opening, error);
    }
  }

  /** Statements that throw `error` at `macro`. */
  failure(macro: Macro, error: unknown): string {
    if (!(error instanceof Fault)) throw error;
    return `${this.at(macro)} throw ${this.constant(error)};\n`;
  }

  /** A block whose command is known only once its inner macros have run. It is compiled then. */
  deferredBlock(block: Block): string {
    this.#usage.dynamic = true;
    return `${this.at(block.opening)} t = yield* h.resolveAndRun(r, ${
      this.constant(block)
    });${this.resumed()}\n` +
      (this.inLoop
        ? 'if (t === "break") break; if (t === "continue") continue;\n'
        : "if (t) return t;\n");
  }

  at(macro: Macro): string {
    return `r.macro = ${this.constant(macro)};`;
  }

  /** Runs the task that `call` may give. With `keeps`, its result goes to `t`. */
  finishing(call: string, keeps: boolean = false): string {
    return `if (w = ${call}) { ${keeps ? "t = " : ""}yield* w;${this.resumed()} }\n`;
  }

  /** Statements that leave the awaited value of a command's code in `t`. */
  evaluate(macro: Macro, form: Form = WHOLE): string {
    const code = this.expression(macro, form);
    // Code that calls nothing can leave nothing to do, but for a promise to await.
    const last = this.#codes.at(-1);
    const guard = last?.macro === macro && last.translation.idle
      ? 'if (typeof t === "object") '
      : "";
    const resumed = code.startsWith("yield") ? this.resumed() : "";
    return `${this.at(macro)} t = ${code};${resumed}\n${guard}${
      this.finishing("r.conclude(t)", true)
    }`;
  }

  /** An expression for a command's code. */
  expression(macro: Macro, form: Form): string {
    const inline = macro.nested ? undefined : this.#inline(macro, form(macro), true);
    if (inline !== undefined) return inline;
    this.#usage.dynamic = true;
    return `yield* h.evaluate(r, ${this.constant(macro)}, ${this.constant(form)})`;
  }

  /** The names that the parameters of an arrow function bind. */
  namesIn(macro: Macro): (arrow: Piece) => string[] {
    return ({ text, shift }) =>
      this.translator.parser.parameterNames(derivedCode(macro, text, shift));
  }

  /** An expression for the cell that declaring `name` sets. */
  declare(name: string): string {
    this.#usage.used.add(name);
    this.#usage.declared.add(name);
    return `${this.frame}.declare(${cellParameter(name)})`;
  }

  /** The nodes of a part of a block, which under strict have a frame of their own. */
  body(opening: Macro, nodes: readonly Node[]): string {
    if (!opening.rules.blockScopes) return this.nodes(nodes);
    return this.scoped(opening, () => this.nodes(nodes), []) + this.leave();
  }

  /**
   * What `body` gives, in a frame of its own. `locals` are names with expressions for their values.
   * With `isCall`, it is the body of a defined block.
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

  /** Tells the engine that the frames within the current one have been left. */
  leave(): string {
    return `r.scope = ${this.frame};\n`;
  }

  /** To follow a wait, in which other calls may have declared this one's names. */
  resumed(): string {
    return this.inDefinition ? ` ${this.frame}.call?.resume();` : "";
  }

  /** The statements that `body` gives, as those of a loop or, without `inLoop`, of a defined block. */
  within(inLoop: boolean, body: () => string): string {
    const outer = { inLoop: this.inLoop, inDefinition: this.inDefinition };
    Object.assign(this, { inLoop, inDefinition: outer.inDefinition || !inLoop });
    const statements = body();
    Object.assign(this, outer);
    return statements;
  }

  /** `statements`, between a call that begins something and the function that it returns. */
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
      return this.inLoop ? `${name};\n` : `return "${name}";\n`;
    }
    if (kind === "comment") return "";
    const statements = (kind === "value" || kind === "code") && !macro.nested &&
      this.#code(macro, next);
    if (statements) return this.#indented(macro, this.at(macro) + statements);
    this.#usage.dynamic = true;
    return this.finishing(`r.perform(${this.constant(macro)})`) + this.nodes(next ? [next] : []);
  }

  /** A value or code macro, unless it has to be compiled by itself. */
  #code(macro: Macro, next: Text | undefined): string | undefined {
    const wantsValue = macro.kind === "value";
    const bare = bareName(macro.text);
    const code = this.#inline(macro, WHOLE(macro), wantsValue || bare !== undefined);
    if (code === undefined) return;
    let result = code;
    if (bare) {
      const owner = bare.owner && this.#inline(macro, { text: bare.owner, shift: 0 }, true);
      const called = `typeof (t = ${code}) === "function" ? ` +
        (wantsValue ? `t.call(${owner || ""})` : `h.callBare(t, ${owner || "undefined"})`);
      result = `${called} : ${wantsValue ? "t" : "h.dropValue()"}`;
    } else if (!wantsValue) {
      result = this.#codes.at(-1)!.translation.idle
        ? `(${code}, h.dropValue())`
        : `h.leave(${code})`;
    }
    return this.finishing(
      `r.${wantsValue ? "show" : "conclude"}(${result}${next ? `, ${this.constant(next)}` : ""})`,
    );
  }

  /** An expression for code, unless it is not valid, awaits or imports. */
  #inline(macro: Macro, piece: Piece, wantsValue: boolean): string | undefined {
    let translation: Translation;
    try {
      translation = this.translator.translate(macro, piece, wantsValue);
    } catch (error) {
      if (error instanceof Fault) return;
      throw error;
    }
    const { names, declared, prelude, isExpression, awaits, needsContext, linkage } = translation;
    if (awaits || needsContext || linkage) return;
    this.mayRunLong ||= !isExpression;
    if (!translation.idle || bareName(piece.text)) {
      this.#usage.calls = true;
      this.#usage.dynamic ||= this.translator.callsMayDeclare;
    }
    for (const name of names) this.#usage.used.add(name.replace("@", ""));
    const place = `#${this.#codes.push({ macro, piece, wantsValue, translation }) - 1}#`;
    if (isExpression) return `(${place}\n)`;
    return `(() => { ${
      declared.map((name) => `${this.declare(name)};`).join("")
    }${prelude}\n${place}\n})()`;
  }
}

/** Made apart from the emitter, so that it does not keep the tree in memory. */
function quickTest(translator: Translator, text: string, wantsValue: boolean): () => boolean {
  return () => translator.isQuick(text, wantsValue);
}
