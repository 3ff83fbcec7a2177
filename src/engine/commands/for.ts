/** Runs a `:for` block: streams its first turn, replays the next ones, and compiles a long loop. */
import { forced } from "../../base/forced_path.ts";
import type { Task } from "../../base/task.ts";
import type { Jump, Loop } from "../../languages/language.ts";
import { type Block, type Part, tokensIn } from "../../syntax/tree.ts";
import type { Expansion } from "../expansion.ts";
import { Reader } from "../input/reader.ts";
import { costOfCompiling, TokenList } from "../input/tokens.ts";
import { type RunBlock, runLaterPart, runPart, wholeBlock } from "./blocks.ts";

/**
 * Runs a `:for`. Its body is scanned while the first turn runs, so that code in the body can change
 * the hooks.
 */
export const forBlock: RunBlock = function* (expansion, block, opening, reader) {
  if (reader.isLaterPass || forced.blocks === "whole") {
    return yield* wholeBlock(expansion, block, opening, reader);
  }
  const loop = yield* expansion.environment.language.loop(opening, expansion.scope);
  const { scope: outer, job: { replayed } } = expansion;
  try {
    yield* expansion.conclude(undefined) ?? [];
    const scope = yield* loop.next();
    if (scope) {
      const jump = yield* runPart(expansion, block, reader, scope);
      expansion.environment.language.review?.(block, expansion);
      if (jump === "break") return;
      if (yield* replay(expansion, block, loop, replayed)) return;
      expansion.macro = opening;
      return void (yield* loop.rest(block.openedBy(opening), expansion));
    }
  } finally {
    expansion.scope = outer;
    yield* loop.close();
  }
  return yield* runLaterPart(expansion, block, reader);
};

/**
 * Replays the body's tokens for further turns, until that has cost as much as compiling would. So a
 * short loop is never compiled. `start` is the value of `job.replayed` when the loop began, so that
 * inner loops count too. Returns whether the loop is over.
 */
function* replay(expansion: Expansion, block: Block, loop: Loop, start: number): Task<boolean> {
  const { job, environment: { language } } = expansion;
  const tokensOf = ({ body }: Part) => [block.opening, ...tokensIn(body), block.end!];
  const [body, between] = [block.parts[0], block.part("between")].map((part) =>
    part && tokensOf(part)
  );
  const run = (tokens: typeof body, scope: object): Task<Jump | undefined> => {
    const reader = new Reader(new TokenList(tokens!));
    reader.next(expansion.input.hooks);
    job.replayed += tokens!.length;
    return runPart(expansion, reader.tree.innermost!, reader, scope);
  };
  while (job.replayed - start < costOfCompiling(body!.length)) {
    expansion.macro = block.opening;
    const scope = yield* loop.next();
    if (!scope) return true;
    let jump: Jump | undefined;
    if (between) {
      const separated = expansion.separate(block);
      jump = yield* run(between, block.opening.rules.blockScopes ? language.enter(scope) : scope);
      if (!jump) separated();
    }
    if ((jump ?? (yield* run(body, scope))) === "break") return true;
  }
  return false;
}
