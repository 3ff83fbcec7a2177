/** Lets the engine step through the first turns of a `:for` loop in JavaScript. */
import type { Task } from "../../base/task.ts";
import type { Block } from "../../syntax/tree.ts";
import type { Jump, Loop, Runtime } from "../language.ts";
import { DONE, type Turns } from "./compiled/turns.ts";
import type { Frame } from "./variables.ts";

/** A `:for` loop whose items have been evaluated. */
export class BegunLoop implements Loop {
  /**
   * `frameOf` makes the scope for an item's turn. `finish` runs all remaining turns as compiled
   * code.
   */
  constructor(
    readonly turns: Turns,
    readonly frameOf: (item: unknown) => Frame,
    readonly finish: (block: Block, runtime: Runtime) => Task<Jump | undefined>,
  ) {}

  *next(): Task<Frame | undefined> {
    const item = yield* this.turns.take();
    if (item !== DONE) return this.frameOf(item);
  }

  *rest(block: Block, runtime: Runtime): Task {
    if (yield* this.turns.hasNext()) yield* this.finish(block, runtime);
  }

  close(): Task {
    return this.turns.close();
  }
}
