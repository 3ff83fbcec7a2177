/** Lets one piece of code run synchronously when it can, and asynchronously when it has to wait. */
import { Fault } from "./fault.ts";

/** A value, or a promise of it. */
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

/** Calls `next` with a value at once, or with a promise's result when that arrives. */
export function andThen<T, U>(value: Eventual<T>, next: (value: T) => Eventual<U>): Eventual<U> {
  return isPromise(value) ? Promise.resolve(value as Promise<T>).then(next) : next(value as T);
}

/**
 * Runs a task up to its first wait. Do not rename this function or `resumeTask`: the code that
 * finds an error's position looks for both names in the stack trace, to see where a task's frames
 * end.
 */
export function beginTask<T>(task: Task<T>): IteratorResult<PromiseLike<unknown>, T> {
  return task.next();
}

function resumeTask<T>(task: Task<T>, how: "next" | "throw", value: unknown) {
  return task[how](value);
}

/**
 * Runs a task to its end, and returns a promise only if the task waits. `around` is called to run
 * each stretch of code between two waits.
 */
export function drive<T>(
  task: Task<T>,
  around: <R>(stretch: () => R) => R = (stretch) => stretch(),
): Eventual<T> {
  const state = around(() => beginTask(task));
  return state.done ? state.value : driveOn(task, state.value, around);
}

/** Does the rest of {@link drive}, for a task that is already waiting for `awaited`. */
export async function driveOn<T>(
  task: Task<T>,
  awaited: PromiseLike<unknown>,
  around: <R>(stretch: () => R) => R,
): Promise<T> {
  for (;;) {
    const state = await Promise.resolve(awaited).then(
      (value) => around(() => resumeTask(task, "next", value)),
      (error) => around(() => resumeTask(task, "throw", error)),
    );
    if (state.done) return state.value;
    awaited = state.value;
  }
}

/** Makes a promise throw when it is turned into text, instead of giving "[object Promise]". */
export function unprintable<T>(promise: Promise<T>): Promise<T> {
  const value = () => {
    throw new Fault("This text is not there yet: it is a promise, since what gives it waits", {
      hint: "await it, or use await Promise.all(…) for a list",
    });
  };
  return Object.defineProperties(promise, {
    [Symbol.toPrimitive]: { value },
    toString: { value },
    toJSON: { value },
  });
}
