/** Runs tokens one after another. Everything that is not compiled goes through this loop. */
import { type Task, wait } from "../base/task.ts";
import type { Jump } from "../languages/language.ts";
import { Macro, Text } from "../syntax/tokens.ts";
import type { Expansion } from "./expansion.ts";
import { CloseInput, type Input } from "./input/input.ts";
import type { Reader } from "./input/reader.ts";

/** Makes `input` the current input while `work` runs. The task `work` must not have begun yet. */
export function* expandInput(expansion: Expansion, input: Input, work: Task<unknown>): Task {
  const { input: outer, macro } = expansion;
  expansion.input = input;
  expansion.macro = undefined;
  try {
    yield* work;
  } catch (error) {
    if (!(error instanceof CloseInput)) throw expansion.positioned(error);
  } finally {
    input.cancelActions();
    expansion.input = outer;
    expansion.macro = macro;
  }
}

/**
 * Runs tokens until the input ends, the current part of the innermost block ends, or a jump is met.
 */
export function* expandTokens(expansion: Expansion, reader: Reader): Task<Jump | undefined> {
  try {
    for (;;) {
      const stop = runReadyTokens(expansion, reader);
      if (stop instanceof Macro) {
        if (stop.role !== "jump") return;
        expansion.beforeJump(stop);
        return stop.name as Jump;
      }
      if (stop) {
        const jump = yield* stop;
        if (jump) return jump;
      } else if (reader.tokens.done) return void reader.tree.finish();
      else yield* reader.tokens.fill();
    }
  } catch (error) {
    throw expansion.positioned(error);
  }
}

/**
 * Runs tokens for as long as none needs a task. This is the hot loop, and is kept outside the
 * generator for speed. It returns a macro that ends a part or jumps, or a task that has to be run,
 * or nothing when the scanned tokens are used up.
 */
function runReadyTokens(
  expansion: Expansion,
  reader: Reader,
): Macro | Task<Jump | void> | undefined {
  while (expansion.backpressure === undefined) {
    const token = reader.next(expansion.input.hooks);
    if (token === undefined) return;
    if (token instanceof Text) {
      expansion.copy(token);
      continue;
    }
    expansion.macro = token;
    if (token.role !== undefined && token.role !== "opener") return token;
    const task = expansion.perform(token, reader);
    if (task) return task;
  }
  return wait(expansion.backpressure);
}
