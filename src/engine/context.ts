/** Tracks which expansion the running code belongs to, across `await` too. */
import { builtin } from "../base/builtin.ts";

export interface Context<T> {
  getStore(): T | undefined;
  run<A, R>(owner: T, action: (argument: A) => R, argument: A): R;
}

/**
 * Deno's internal functions on which it builds `AsyncLocalStorage`. The context is one object, with
 * a symbol as the key for each of its users.
 */
interface Core<T> {
  getAsyncContext?(): Record<symbol, T> | undefined;
  setAsyncContext?(context: Record<symbol, T> | undefined): void;
}

/** Deno's internals are read as this module loads, because the sandbox hides them later. */
const CORE = Reflect.get(Deno, Reflect.get(Deno, "internal"))?.core ?? {};

const KEY = Symbol("expansion");

/**
 * Uses Deno's internal functions if they exist. `AsyncLocalStorage` is only the fallback, because
 * it adds a third to the start-up time and doubles the cost of a call.
 */
export function createContext<T>(): Context<T> {
  const { getAsyncContext: get, setAsyncContext: set }: Core<T> = CORE;
  if (!get || !set) return new (builtin("node:async_hooks").AsyncLocalStorage)();
  return {
    getStore: () => get()?.[KEY],
    run(owner, action, argument) {
      const outer = get();
      const inner: Record<symbol, T> = outer === undefined ? {} : { ...outer };
      inner[KEY] = owner;
      set(inner);
      try {
        return action(argument);
      } finally {
        set(outer);
      }
    },
  };
}
