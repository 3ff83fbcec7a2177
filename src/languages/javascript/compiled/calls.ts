/**
 * Keeps recursive and concurrent calls of defined blocks from overwriting each other's variables.
 */
import type { Cell, Content, Declarer } from "../variables.ts";

/**
 * A call that has declared a variable. `kept` saves this call's value while the cell holds that of
 * another call.
 */
interface Holder {
  readonly call: CallVariables;
  kept?: Content;
}

/**
 * For each variable, the unfinished calls that have declared it. The cell holds the last call's
 * value.
 */
const holders = new WeakMap<Cell, Holder[]>();

/**
 * The variables of one call of a defined block, when the strict rules are off. The names that a
 * call declares are variables of the environment, and outlive the call. But while the call runs, it
 * keeps its own value of each, even if another call declares the same name.
 */
export class CallVariables implements Declarer {
  readonly #cells: Cell[] = [];
  #ended = false;

  claim(cell: Cell): void {
    if (this.#ended) return;
    let stack = holders.get(cell);
    if (!stack) holders.set(cell, stack = []);
    const top = stack.at(-1);
    if (top?.call === this) return;
    if (top) top.kept = cell.content;
    const at = this.#cells.includes(cell) ? stack.findLastIndex(({ call }) => call === this) : -1;
    if (at < 0) this.#cells.push(cell);
    else cell.content = stack.splice(at, 1)[0]!.kept!;
    stack.push({ call: this });
  }

  resume(): void {
    for (const cell of this.#cells) this.claim(cell);
  }

  end(): void {
    this.#ended = true;
    for (const cell of this.#cells) {
      const stack = holders.get(cell)!;
      if (stack.at(-1)!.call !== this) {
        stack.splice(stack.findLastIndex(({ call }) => call === this), 1);
        continue;
      }
      stack.pop();
      if (stack.length > 0) cell.content = stack.at(-1)!.kept!;
    }
  }
}
