import { forced } from "../../base/forced_path.ts";
import type { Task } from "../../base/task.ts";
import { HOOK_COMMANDS } from "../../syntax/hook_commands.ts";
import type { Hooks } from "../../syntax/hooks.ts";
import { Macro, type Token } from "../../syntax/tokens.ts";
import { type Block, type Node, TreeBuilder } from "../../syntax/tree.ts";
import { Fault } from "../../base/fault.ts";
import type { Tokens } from "./tokens.ts";

/** Reads the tokens of one input, and knows the blocks that they stand in. */
export class Reader {
  readonly tree: TreeBuilder;

  /** Tokens that are `fixed` read the same whatever the hooks. Given `roots`, all is kept there. */
  constructor(readonly tokens: Tokens, readonly fixed: boolean = false, roots?: Node[]) {
    this.tree = new TreeBuilder(roots ?? (forced.blocks === "whole" ? [] : undefined));
  }

  next(hooks: Hooks): Token | undefined {
    const token = this.tokens.next(hooks);
    if (token !== undefined) this.tree.add(token);
    return token;
  }

  /** Passes over the rest of the current part of `block`. */
  skipPart(block: Block, hooks: Hooks): Task {
    const { length } = block.parts;
    return this.#readUntil(
      () => block.end !== undefined || block.parts.length > length,
      hooks,
      false,
    );
  }

  /** Passes over the rest of `block`. */
  skip(block: Block, hooks: Hooks): Task {
    return this.#readUntil(() => block.end !== undefined, hooks, false);
  }

  /** Reads `block`, or else the file, before it runs. Hook commands decide how the rest reads. */
  readAhead(block: Block | undefined, hooks: Hooks): Task {
    return this.#readUntil(() => block?.end !== undefined, hooks, true);
  }

  *#readUntil(reached: () => boolean, hooks: Hooks, followsHooks: boolean): Task {
    while (!reached()) {
      const token = this.next(hooks);
      if (token instanceof Macro && followsHooks) hooks = hooksAfter(token, hooks);
      if (token) continue;
      if (this.tokens.done) return this.tree.finish();
      yield* this.tokens.fill();
    }
  }
}

function hooksAfter(macro: Macro, hooks: Hooks): Hooks {
  const change = macro.builtIn && !macro.nested ? HOOK_COMMANDS.get(macro.name) : undefined;
  try {
    return change ? change(hooks, macro.argument) : hooks;
  } catch (error) {
    throw error instanceof Fault ? macro.fault(error.message, error.hint) : error;
  }
}
