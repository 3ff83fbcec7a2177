/** A result that is at hand, or a promise of it. */
export type Eventual<T> = T | Promise<T>;

/**
 * Work that may have to wait: a generator that yields promises. Unlike an async function, a task
 * that never waits finishes within the call that starts it, so a template without `await` is
 * expanded without a single promise.
 */
export type Task<T = void> = Generator<PromiseLike<unknown>, T, unknown>;

export function isPromise(value: unknown): value is PromiseLike<unknown> {
  return typeof value === "object" && value !== null &&
    typeof (value as PromiseLike<unknown>).then === "function";
}

/** Within a task, `yield* wait(x)` is `await x`. */
export function* wait<T>(value: T | PromiseLike<T>): Task<T> {
  return (isPromise(value) ? yield value : value) as T;
}

/** Applies `next` to a result as soon as it is at hand. */
export function andThen<T, U>(value: Eventual<T>, next: (value: T) => Eventual<U>): Eventual<U> {
  return isPromise(value) ? Promise.resolve(value as Promise<T>).then(next) : next(value as T);
}

/** Runs a task to its end. Each stretch between two waits is run through `around`. */
export function drive<T>(
  task: Task<T>,
  around: <R>(stretch: () => R) => R = (stretch) => stretch(),
): Eventual<T> {
  let state = around(() => task.next());
  if (state.done) return state.value;
  return (async () => {
    while (!state.done) {
      state = await Promise.resolve(state.value).then(
        (value) => around(() => task.next(value)),
        (error) => around(() => task.throw(error)),
      );
    }
    return state.value;
  })();
}
