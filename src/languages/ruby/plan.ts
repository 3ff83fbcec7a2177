/**
 * Makes the plan of a tree, which prelude/compiler.rb turns into Ruby. A plan's `nodes` are nested
 * lists, each starting with a word that selects an `on_…` method of that compiler. They refer by
 * index to `codes`, which is the user's code, and to `steps`, which are actions of the engine. For
 * the text between macros, Ruby gets only the index of a step that writes it.
 */
import { Fault } from "../../base/fault.ts";
import type { Task } from "../../base/task.ts";
import { missingArgument } from "../../syntax/grammar.ts";
import { Macro, Text } from "../../syntax/tokens.ts";
import type { Block, Node } from "../../syntax/tree.ts";
import { type Code, derivedCode, type Jump, type Runtime, type Use } from "../language.ts";
import { callHeader, definitionHeader, loopHeader, type Piece, whenList } from "./headers.ts";
import { BINDER } from "./listings.ts";
import type { LogPlayer, Step } from "./log_player.ts";

/** What the steps of a tree need of the environment. */
export interface PlanHost {
  run(tree: Block, runtime: Runtime): Task<Jump | undefined>;
  /** The number by which Ruby fetches code. */
  number(code: Code, use: Use): number;
}

/** Makes the code to evaluate from a command's argument. */
type Form = (text: string) => Piece;

const SUBJECT = "::MucglyBridge.subject";

const WHOLE: Form = (text) => ({ text, shift: 0 });
const CALL: Form = (text) => callHeader(text, "::MucglyBridge.with_body", SUBJECT);
const WHEN: Form = (text) => whenList(text, SUBJECT);

export function codeOf(macro: Macro, { text, shift }: Piece): Code {
  return derivedCode(macro, text, shift);
}

/**
 * Makes the code of a Ruby block that takes a loop's item, and returns a `Binding` of the pattern's
 * names.
 */
export function binderOf(macro: Macro, pattern: Piece): Code {
  return derivedCode(macro, `${BINDER}${pattern.text}| ::Kernel.binding }`, -BINDER.length);
}

export class Plan {
  /** Step 0 ends the innermost "bracket" node: an indent, diversion, capture or `:between`. */
  readonly steps: Step[] = [(player) => player.close()];
  readonly codes: { code: Code; use: Use }[] = [];
  readonly nodes: unknown[];
  /** Whether the tree defines a method, which may be called at any later time. */
  defines = false;

  /** With `begun`, the tree is a loop whose first turns the engine has run. */
  constructor(readonly planHost: PlanHost, tree: Block, begun: boolean) {
    if (begun) this.nodes = [["rest", this.#at(tree.opening), this.#turn(tree, true)]];
    else this.nodes = this.#block(tree, true);
  }

  #step(step: Step): number {
    return this.steps.push(step) - 1;
  }

  /** Adds a step that makes `macro` the running macro, and returns its index. */
  #at(macro: Macro): number {
    return this.#step(({ runtime }) => void (runtime.macro = macro));
  }

  /** Adds a step that makes `macro` the running macro and then does `work`. Returns its index. */
  #task(macro: Macro, work: (runtime: Runtime, player: LogPlayer) => ReturnType<Step>): number {
    return this.#step((player) => {
      player.runtime.macro = macro;
      return work(player.runtime, player);
    });
  }

  #code(code: Code, use: Use): number {
    return this.codes.push({ code, use }) - 1;
  }

  #list(nodes: readonly Node[]): unknown[] {
    return nodes.flatMap((node) => {
      if (node instanceof Text) return [["step", this.#step(({ runtime }) => runtime.copy(node))]];
      return node instanceof Macro
        ? this.#macro(node)
        : this.#indented(node.opening, this.#block(node, false));
    });
  }

  #body({ opening }: Block, nodes: readonly Node[] = []): unknown[] {
    const list = this.#list(nodes);
    return opening.rules.blockScopes && list.length > 0 ? [["scope", list]] : list;
  }

  #macro(macro: Macro): unknown[] {
    const { kind, role, name } = macro;
    if (role === "jump") {
      return [["step", this.#step(({ runtime }) => runtime.beforeJump(macro))], ["jump", name]];
    }
    if (kind === "comment") return [];
    if (macro.nested || kind !== "value" && kind !== "code") {
      return [["task", this.#task(macro, (runtime) => runtime.perform(macro))]];
    }
    const use = kind === "value" ? "value" : "effect";
    return this.#indented(macro, [[use, this.#at(macro), this.#code(macro, use)]]);
  }

  #indented(macro: Macro, body: unknown[]): unknown[] {
    if (!macro.indents) return body;
    const open = this.#task(macro, (runtime, player) => player.open(runtime.indent(macro)));
    return [["bracket", [["step", open]], body, 0]];
  }

  /**
   * Plans a block. `isRoot` says that it is the whole tree. An error in its command is thrown only
   * when the block is reached.
   */
  #block(block: Block, isRoot: boolean): unknown[] {
    try {
      return this.#blockOfKind(block, isRoot);
    } catch (error) {
      return [["task", this.#failure(block.opening, error)]];
    }
  }

  #failure(macro: Macro, error: unknown): number {
    if (!(error instanceof Fault)) throw error;
    return this.#task(macro, () => {
      throw error;
    });
  }

  #blockOfKind(block: Block, isRoot: boolean): unknown[] {
    const { name, opening, body, parts } = block;
    const { planHost } = this;
    if (opening.nested && (name === "for" || name === "while" || name === "define")) {
      return [[
        "block",
        this.#task(opening, function* (runtime) {
          return yield* planHost.run(block.openedBy(yield* runtime.resolve(opening)), runtime);
        }),
      ]];
    }
    const branches = (from: number, form: Form) =>
      parts.slice(from).map(({ macro, body }) => [
        macro.name === "else" ? null : this.#expression(macro, form),
        this.#body(block, body),
      ]);
    switch (name) {
      case "if":
        return [["if", branches(0, WHOLE)]];
      case "case":
        return [["case", this.#expression(opening, WHOLE), branches(1, WHEN)]];
      case "while":
        return [["while", this.#expression(opening, WHOLE), this.#body(block, body), isRoot]];
      case "for": {
        const { items } = loopHeader(opening.text);
        const head = this.#expression(opening, () => items);
        return [[
          "for",
          head,
          this.#turn(block, false),
          this.#body(block, block.part("else")?.body),
        ]];
      }
      case "define":
        return [this.#definition(block, isRoot)];
      case "call":
        return [this.#call(block)];
      case "divert": {
        const open = this.#task(opening, function* (runtime, player) {
          player.open(runtime.divert(yield* runtime.resolve(opening)));
        });
        return [["bracket", [["task", open]], this.#body(block, body), 0]];
      }
      default:
        return this.#list(body);
    }
  }

  /**
   * Plans a command's expression: the step that makes `macro` the running one, and then either its
   * code or a task that produces the code.
   */
  #expression(macro: Macro, form: Form): unknown[] {
    const at = this.#at(macro);
    const { planHost } = this;
    try {
      const missing = missingArgument(macro);
      if (missing) throw missing;
      if (!macro.nested) return [at, this.#code(codeOf(macro, form(macro.text)), "test")];
    } catch (error) {
      return [at, null, this.#failure(macro, error)];
    }
    return [
      at,
      null,
      this.#task(macro, function* (runtime) {
        const resolved = yield* runtime.resolve(macro);
        return planHost.number(codeOf(resolved, form(resolved.text)), "test");
      }),
    ];
  }

  #turn(block: Block, begun: boolean): unknown[] {
    const { opening } = block;
    const { pattern, names } = loopHeader(opening.text);
    return [
      // The pattern's code is sent only so that Ruby can report a syntax error in it.
      begun ? null : this.#code(binderOf(opening, pattern), "test"),
      pattern.text,
      names,
      opening.rules.blockScopes,
      this.#list(block.body),
      this.#between(block),
    ];
  }

  #between(loop: Block): unknown[] {
    const body = this.#body(loop, loop.part("between")?.body);
    if (body.length === 0) return body;
    const open = this.#step((player) => player.open(player.runtime.separate(loop)));
    return [["bracket", [["step", open]], body, 0]];
  }

  #definition(block: Block, isRoot: boolean): unknown[] {
    const { opening } = block;
    const { name, parameters: { text, shift } } = definitionHeader(opening.text);
    this.defines = true;
    return [
      "define",
      this.#at(opening),
      this.#task(opening, (runtime, player) => player.define(runtime.opener(block))),
      name,
      this.#code(derivedCode(opening, `->${text} {}`, shift - "->".length), "test"),
      opening.rules.blockScopes,
      this.#list(block.body),
      isRoot,
    ];
  }

  #call(block: Block): unknown[] {
    const { opening, body } = block;
    const open = this.#task(opening, (runtime, player) => {
      const capture = runtime.capture();
      player.open(() => {
        capture.stop();
        player.captured = capture;
      });
    });
    return [
      "call",
      [["bracket", [["step", open]], this.#body(block, body), 0]],
      this.#task(opening, (_, player) => player.captured!.text()),
      this.#expression(opening, CALL),
    ];
  }
}
