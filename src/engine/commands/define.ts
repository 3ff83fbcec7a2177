/** Runs a `:define` block. Its first calls replay its tokens, and later ones run it compiled. */
import { forced } from "../../base/forced_path.ts";
import type { Replayer } from "../../languages/language.ts";
import type { Macro } from "../../syntax/tokens.ts";
import { type Block, tokensIn } from "../../syntax/tree.ts";
import type { Expansion } from "../expansion.ts";
import { Reader } from "../input/reader.ts";
import { costOfCompiling, TokenList } from "../input/tokens.ts";
import { expandTokens } from "../token_loop.ts";
import { type RunBlock, wholeBlock } from "./blocks.ts";
import { expectOwnCommands } from "./expected_commands.ts";

export const defineBlock: RunBlock = function* (expansion, block, opening, reader) {
  const { environment } = expansion;
  expectOwnCommands(environment, opening);
  if (!environment.language.define || forced.blocks === "whole") {
    return yield* wholeBlock(expansion, block, opening, reader);
  }
  yield* reader.readAhead(block, expansion.input.hooks);
  environment.language.define(block.openedBy(opening), expansion, replayerOf(block));
};

/**
 * The deepest call that is replayed. Deeper calls run compiled, because a replay needs several
 * times as much stack.
 */
const DEEPEST_REPLAY = 10;

/**
 * The replayer of each block. The key is the block's `:end` token, which stays the same when a loop
 * or an include defines the block again.
 */
const replayers = new WeakMap<Macro, Replayer>();

function replayerOf(block: Block): Replayer {
  let replayer = replayers.get(block.end!);
  if (replayer) return replayer;
  const tokens = tokensIn([block]);
  let replayed = 0;
  replayer = {
    isWorthCompiling: (call) =>
      replayed >= costOfCompiling(tokens.length) ||
      (call as Expansion).input.callDepth > DEEPEST_REPLAY,
    replay(runtime) {
      const [call, reader] = [runtime as Expansion, new Reader(new TokenList(tokens))];
      replayed += tokens.length;
      reader.next(call.input.hooks);
      return expandTokens(call, reader);
    },
  };
  replayers.set(block.end!, replayer);
  return replayer;
}
