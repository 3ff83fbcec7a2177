/**
 * Steps through the items of a `:for` loop, be they in an array, an iterator or an async iterator.
 */
import { Fault } from "../../../base/fault.ts";
import { isPromise, type Task, wait } from "../../../base/task.ts";

/**
 * This file compares with `END` rather than `DONE`, because V8 does not fold an exported constant.
 */
const END = Symbol("done");

/**
 * `Turns.next` gives `DONE` when no item is left, and `WAIT` when the item has to be waited for.
 */
export const DONE: unknown = END;
export const WAIT = Symbol("wait");

const arrayIterator = Array.prototype[Symbol.iterator];

/**
 * The items of one loop. The loop has to wait only for an async iterator, or for an item that is a
 * promise.
 */
export class Turns {
  /** How many items have been given. */
  count = 0;
  /** Whether there is an unfinished iterator, which {@link close} would end. */
  open = false;
  #array: readonly unknown[] | undefined = undefined;
  #iterator: Iterator<unknown> | undefined = undefined;
  #asynchronous = false;
  /** The item that is a promise, for {@link wait} to await. */
  #promise: unknown = undefined;
  /** The item that {@link hasNext} has read ahead. */
  #ahead: unknown = END;

  constructor(items: unknown) {
    const object = Object(items);
    if (Array.isArray(items) && items[Symbol.iterator] === arrayIterator) this.#array = items;
    else if (Symbol.iterator in object) this.#iterator = object[Symbol.iterator]();
    else if (Symbol.asyncIterator in object) {
      this.#iterator = object[Symbol.asyncIterator]();
      this.#asynchronous = true;
    } else {
      const isObject = object === items;
      throw new Fault(`Cannot loop over ${isObject ? "this object" : items}: it is not iterable`, {
        hint: isObject ? "loop over Object.entries(…)" : undefined,
      });
    }
    this.open = this.#iterator !== undefined;
  }

  /**
   * Returns the next item, {@link DONE} or {@link WAIT}. After `WAIT`, the caller must run
   * {@link wait} to get the item or `DONE`.
   */
  next(): unknown {
    let item = this.#ahead;
    if (item !== END) this.#ahead = END;
    else if (this.#array !== undefined) {
      if (this.count >= this.#array.length) return END;
      item = this.#array[this.count];
    } else if (this.#asynchronous) return WAIT;
    else if ((item = this.#itemOf(this.#iterator!.next())) === END) return END;
    if (isPromise(item)) {
      this.#promise = item;
      return WAIT;
    }
    this.count++;
    return item;
  }

  *wait(): Task<unknown> {
    const promise = this.#asynchronous
      ? this.#itemOf(yield* wait(this.#iterator!.next()))
      : this.#promise;
    if (promise === END) return END;
    const item = yield* wait(promise);
    this.count++;
    return item;
  }

  *take(): Task<unknown> {
    const item = this.next();
    return item === WAIT ? yield* this.wait() : item;
  }

  /** Whether there is a further item. It is kept for {@link next}. */
  *hasNext(): Task<boolean> {
    if ((this.#ahead = yield* this.take()) === END) return false;
    this.count--;
    return true;
  }

  *close(): Task {
    if (!this.open) return;
    this.open = false;
    yield* wait(this.#iterator!.return?.());
  }

  #itemOf(result: IteratorResult<unknown>): unknown {
    if (result.done !== true) return result.value;
    this.open = false;
    return END;
  }
}
