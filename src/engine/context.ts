import type { AsyncLocalStorage } from "node:async_hooks";
import { builtin } from "../base/libraries.ts";

/** Knows on whose behalf code is running, across `await` too, when several run side by side. */
export class Context<T> {
  /** The one that ran last. */
  latest: T | undefined;
  #active: T | undefined;
  #storage: AsyncLocalStorage<T | undefined> | undefined;

  get current(): T | undefined {
    return this.#active ?? this.#storage?.getStore() ?? this.latest;
  }

  /** Starts to follow code across waits. That takes time to load, and many runs never wait. */
  followWaits(): void {
    if (this.#storage) return;
    this.#storage = new (builtin("node:async_hooks").AsyncLocalStorage)();
    this.#storage.enterWith(this.#active);
  }

  run<R>(owner: T, action: () => R): R {
    const outer = this.#active;
    const stored = this.#storage?.getStore();
    this.latest = this.#active = owner;
    this.#storage?.enterWith(owner);
    try {
      return action();
    } finally {
      this.#active = outer;
      if (outer) this.latest = outer;
      this.#storage?.enterWith(outer ?? stored);
    }
  }
}
