/**
 * Runs the blocks that the engine meets among tokens. A block that runs only once, such as an
 * `:if`, is streamed. Other blocks are read into a tree, which the language runs as one function.
 */
import { forced } from "../../base/forced_path.ts";
import type { Task } from "../../base/task.ts";
import type { Jump, Scope } from "../../languages/language.ts";
import { missingArgument } from "../../syntax/grammar.ts";
import type { Macro } from "../../syntax/tokens.ts";
import type { Block } from "../../syntax/tree.ts";
import type { Expansion } from "../expansion.ts";
import type { Reader } from "../input/reader.ts";
import { expandTokens } from "../token_loop.ts";

/**
 * Runs one kind of block. `opening` is the block's opening command, after its inner macros have
 * run.
 */
export type RunBlock = (
  expansion: Expansion,
  block: Block,
  opening: Macro,
  reader: Reader,
) => Task<Jump | undefined>;

/** Reads the block to its `:end`, and has the language compile and run it. */
export const wholeBlock: RunBlock = function* (expansion, block, opening, reader) {
  yield* reader.readAhead(block, expansion.input.hooks);
  expansion.environment.language.review?.(block, expansion);
  const { scope } = expansion;
  try {
    return yield* expansion.environment.language.run(block.openedBy(opening), expansion);
  } finally {
    expansion.scope = scope;
  }
};

export const ifBlock: RunBlock = function* (expansion, block, opening, reader) {
  if (forced.blocks === "whole") return yield* wholeBlock(expansion, block, opening, reader);
  const runs = yield* isTaken(expansion, opening);
  return yield* (runs ? runPart : runLaterPart)(expansion, block, reader);
};

/** Skips the current part of an `:if` or a `:for`, and runs the first later part that applies. */
export function* runLaterPart(
  expansion: Expansion,
  block: Block,
  reader: Reader,
): Task<Jump | undefined> {
  for (;;) {
    yield* reader.skipPart(block, expansion.input.hooks);
    if (block.end) return;
    const { macro } = block.parts.at(-1)!;
    if (macro.name !== "between" && (yield* isTaken(expansion, macro))) {
      return yield* runPart(expansion, block, reader);
    }
  }
}

function* isTaken(expansion: Expansion, branch: Macro): Task<unknown> {
  expansion.macro = branch;
  const missing = missingArgument(branch);
  if (missing) throw missing;
  return branch.name === "else" || (yield* expansion.test(branch));
}

export const rawBlock: RunBlock = (expansion, _block, _opening, reader) =>
  expandTokens(expansion, reader);

export const divertBlock: RunBlock = function* (expansion, block, opening, reader) {
  const end = expansion.divert(opening);
  try {
    return yield* runPart(expansion, block, reader);
  } finally {
    end();
  }
};

/** Runs the current part of `block`, and skips any parts after it. */
export function* runPart(
  expansion: Expansion,
  block: Block,
  reader: Reader,
  scope?: Scope,
): Task<Jump | undefined> {
  const { scope: outer, environment: { language } } = expansion;
  expansion.scope = scope ?? (block.opening.rules.blockScopes ? language.enter(outer) : outer);
  try {
    const jump = yield* expandTokens(expansion, reader);
    if (!block.end) yield* reader.skip(block, expansion.input.hooks);
    return jump;
  } finally {
    expansion.scope = outer;
  }
}
