/**
 * Reads tokens, and tracks the blocks that they stand in. It can also skip a part of a block, or
 * read a block ahead of running it.
 */
import { Fault } from "../../base/fault.ts";
import { forced } from "../../base/forced_path.ts";
import type { Task } from "../../base/task.ts";
import { HOOK_COMMANDS } from "../../syntax/hook_commands.ts";
import type { Hooks } from "../../syntax/hooks.ts";
import { Macro, type Token } from "../../syntax/tokens.ts";
import { type Block, type Node, TreeBuilder } from "../../syntax/tree.ts";
import type { Tokens } from "./tokens.ts";

/** The reader of one input. Its `tree` knows which blocks are open. */
export class Reader {
  readonly tree: TreeBuilder;

  /**
   * `isLaterPass` is true in the later passes of `--multipass`. Their tokens are all scanned
   * beforehand, so no change of hooks can affect them. If `roots` is given, the tree of the whole
   * input is kept there.
   */
  constructor(readonly tokens: Tokens, readonly isLaterPass: boolean = false, roots?: Node[]) {
    this.tree = new TreeBuilder(roots ?? (forced.blocks === "whole" ? [] : undefined));
  }

  next(hooks: Hooks): Token | undefined {
    const token = this.tokens.next(hooks);
    if (token !== undefined) this.tree.add(token);
    return token;
  }

  /** Skips the rest of the current part of `block`. */
  skipPart(block: Block, hooks: Hooks): Task {
    const { length } = block.parts;
    return this.#readUntil(
      () => block.end !== undefined || block.parts.length > length,
      hooks,
      false,
    );
  }

  /** Skips the rest of `block`. */
  skip(block: Block, hooks: Hooks): Task {
    return this.#readUntil(() => block.end !== undefined, hooks, false);
  }

  /**
   * Reads to the end of `block`, or else of the file, without running anything. Hook commands on
   * the way apply to the text after them.
   */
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
