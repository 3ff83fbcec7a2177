/** Knows on whose behalf code is running, across `await` too, when several run side by side. */
import { builtin } from "../base/builtin.ts";

export interface Context<T> {
  getStore(): T | undefined;
  run<A, R>(owner: T, action: (argument: A) => R, argument: A): R;
}

/** What Node's `AsyncLocalStorage` is made of in Deno: one object, with a symbol for each user. */
interface Core<T> {
  getAsyncContext?(): Record<symbol, T> | undefined;
  setAsyncContext?(context: Record<symbol, T> | undefined): void;
}

/** Taken at once, since the sandbox hides it. */
const CORE = Reflect.get(Deno, Reflect.get(Deno, "internal"))?.core ?? {};

const KEY = Symbol("expansion");

/** `AsyncLocalStorage` is only the fallback: it adds a third to start-up, and doubles a call's cost. */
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
