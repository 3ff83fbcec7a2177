/**
 * A block as the engine meets it in a file. What need not be kept streams. The rest becomes a tree,
 * which the language runs as one function, with all the blocks within it.
 */
import { Fault } from "../../base/fault.ts";
import { forced } from "../../base/forced_path.ts";
import type { Task } from "../../base/task.ts";
import type { Jump, Scope } from "../../languages/language.ts";
import { missingArgument, REPLACEABLE } from "../../syntax/grammar.ts";
import type { Macro } from "../../syntax/tokens.ts";
import type { Block } from "../../syntax/tree.ts";
import type { Environment } from "../environment.ts";
import type { Expansion } from "../expansion.ts";
import type { Reader } from "../input/reader.ts";
import { expandTokens } from "../token_loop.ts";

/** `opening` is the block's, with its inner macros run. */
export type RunBlock = (
  expansion: Expansion,
  block: Block,
  opening: Macro,
  reader: Reader,
) => Task<Jump | undefined>;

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

/** A call of the member `command`, with the name that it is given. */
const ADDS_COMMAND = {
  js: /\bcommand\s*\([\s(]*["'`](\w+)/g,
  ruby: /\bcommand[\s(]*["'`:](\w+)/g,
};

/** The source that was last searched for command names, so that each is searched once. */
const searched = new WeakMap<Environment, object>();

/**
 * A defined block may use a command that the template adds only later. If that has the name of a
 * built-in one, the body must not be read by the built-in's rules. Where the body ends depends on
 * that, so it cannot wait until the command is there. If this search names a command that is never
 * added, using it is an error; if it misses one, the call of the block gets a warning.
 */
export function expectOwnCommands(
  environment: Environment,
  { rules, setting: { source } }: Macro,
): void {
  if (rules.slipsFail || searched.get(environment) === source) return;
  searched.set(environment, source);
  const { ownCommands, options } = environment;
  for (const [, name = ""] of source.text.matchAll(ADDS_COMMAND[options.language])) {
    if (!REPLACEABLE.has(name) || ownCommands.has(name)) continue;
    ownCommands.set(name, () => {
      throw new Fault(`":${name}" is the template's own command, which it has not added yet`, {
        hint:
          `this file has a :define, and what looks like a call that adds "${name}" as a command`,
      });
    });
  }
}

export const ifBlock: RunBlock = function* (expansion, block, opening, reader) {
  if (forced.blocks === "whole") return yield* wholeBlock(expansion, block, opening, reader);
  const runs = yield* isTaken(expansion, opening);
  return yield* (runs ? lastPart : laterParts)(expansion, block, reader);
};

/** Passes over the part of an `:if` or a `:for` that comes next, and runs the one that applies. */
export function* laterParts(
  expansion: Expansion,
  block: Block,
  reader: Reader,
): Task<Jump | undefined> {
  for (;;) {
    yield* reader.skipPart(block, expansion.input.hooks);
    if (block.end) return;
    const { macro } = block.parts.at(-1)!;
    if (macro.name !== "between" && (yield* isTaken(expansion, macro))) {
      return yield* lastPart(expansion, block, reader);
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
    return yield* lastPart(expansion, block, reader);
  } finally {
    end();
  }
};

/** Runs the part of `block` that comes next, and passes over any others. */
export function* lastPart(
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
