import { forced } from "../../base/forced_path.ts";
import type { Task } from "../../base/task.ts";
import type { Jump, Loop } from "../../languages/language.ts";
import { type Block, type Part, tokensIn } from "../../syntax/tree.ts";
import type { Expansion } from "../expansion.ts";
import { Reader } from "../input/reader.ts";
import { costOfCompiling, TokenList } from "../input/tokens.ts";
import { lastPart, laterParts, type RunBlock, wholeBlock } from "./blocks.ts";

/** The body is scanned as its first turn runs, so that changes of hooks apply. */
export const forBlock: RunBlock = function* (expansion, block, opening, reader) {
  if (reader.fixed || forced.blocks === "whole") {
    return yield* wholeBlock(expansion, block, opening, reader);
  }
  const loop = yield* expansion.environment.language.loop(opening, expansion.scope);
  const { scope: outer, job: { replayed } } = expansion;
  try {
    yield* expansion.conclude(undefined) ?? [];
    const scope = yield* loop.next();
    if (scope) {
      const jump = yield* lastPart(expansion, block, reader, scope);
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
  return yield* laterParts(expansion, block, reader);
};

/**
 * Runs further turns as the first was run, until that has cost as much as compiling would. So a
 * short loop is never compiled. Returns whether the loop is over. `start` is the job's count.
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
    return lastPart(expansion, reader.tree.innermost!, reader, scope);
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
