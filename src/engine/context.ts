/** Knows on whose behalf code is running, across `await` too, when several run side by side. */
import { builtin } from "../base/libraries.ts";

export interface Context<T> {
  getStore(): T | undefined;
  run<A, R>(owner: T, action: (argument: A) => R, argument: A): R;
}

/** What Node's `AsyncLocalStorage` is made of in Deno: one object, with a symbol for each user. */
interface Core<T> {
  getAsyncContext?(): Record<symbol, T> | undefined;
  setAsyncContext?(context: Record<symbol, T> | undefined): void;
}

const KEY = Symbol("expansion");

/** `AsyncLocalStorage` is only the fallback: it adds a third to start-up, and doubles a call's cost. */
export function createContext<T>(): Context<T> {
  const core: Core<T> = Reflect.get(Deno, Reflect.get(Deno, "internal"))?.core ?? {};
  const { getAsyncContext: get, setAsyncContext: set } = core;
  if (!get || !set) return new (builtin("node:async_hooks").AsyncLocalStorage)();
  return {
    getStore: () => get()?.[KEY],
    run(owner, action, argument) {
      const outer = get();
      const inner = { ...outer };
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
