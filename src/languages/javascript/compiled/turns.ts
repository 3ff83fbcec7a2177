import { Fault } from "../../../base/fault.ts";
import { isPromise, type Task, wait } from "../../../base/task.ts";

/** `DONE`, in a form that V8 folds. */
const END = Symbol("done");

/** In place of an item: there is none left, or it has to be waited for. */
export const DONE: unknown = END;
export const WAIT = Symbol("wait");

const arrayIterator = Array.prototype[Symbol.iterator];

/** The items of a `:for` loop. It waits only where an iterator or an item makes it. */
export class Turns {
  /** How many items have been given. */
  count = 0;
  /** Whether it has an iterator that {@link close} would end early. */
  open = false;
  #array: readonly unknown[] | undefined = undefined;
  #iterator: Iterator<unknown> | undefined = undefined;
  #asynchronous = false;
  /** What is being waited for. */
  #promise: unknown = undefined;
  /** An item that has been put back. */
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

  /** The next item, {@link DONE}, or {@link WAIT} if {@link wait} is to give it. */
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
