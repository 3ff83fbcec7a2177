/** Knows on whose behalf code is running, across `await` too, when several run side by side. */
import { builtin } from "../base/libraries.ts";

export interface Context<T> {
  getStore(): T | undefined;
  run<A, R>(owner: T, action: (argument: A) => R, argument: A): R;
}

/** What Node's `AsyncLocalStorage` is made of in Deno. */
interface Core {
  AsyncVariable?: new () => { get(): unknown; enter(value: unknown): unknown };
  setAsyncContext?(context: unknown): void;
}

/** Loading `node:async_hooks` would add a third to start-up, so it is only the fallback. */
export function createContext<T>(): Context<T> {
  const core: Core = Reflect.get(Deno, Reflect.get(Deno, "internal"))?.core ?? {};
  const { AsyncVariable, setAsyncContext } = core;
  if (!AsyncVariable || !setAsyncContext) {
    return new (builtin("node:async_hooks").AsyncLocalStorage)();
  }
  const variable = new AsyncVariable();
  return {
    getStore: () => variable.get() as T | undefined,
    run(owner, action, argument) {
      const outer = variable.enter(owner);
      try {
        return action(argument);
      } finally {
        setAsyncContext(outer);
      }
    },
  };
}
