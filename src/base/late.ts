import { requireUrl } from "./libraries.ts";

const all: Late<unknown>[] = [];

/**
 * A part of this program that few runs use, but that macros reach without `await`. Each module
 * costs start-up time, so it is loaded on first use where `require` can do that: from a folder that
 * Deno may read. Elsewhere, {@link Late.prepare} loads it beforehand.
 */
export class Late<T> {
  #module: T | undefined;

  /** `load` imports the module at `url`; being literal, it also puts it in the module graph. */
  constructor(readonly url: string, readonly load: () => Promise<T>) {
    all.push(this);
  }

  get module(): T {
    return this.#module ??= requireUrl(this.url) as T;
  }

  get loaded(): boolean {
    return this.#module !== undefined;
  }

  /** For code that can wait. It is quicker than {@link module}. */
  async ready(): Promise<T> {
    return this.#module ??= await this.load();
  }

  /** `confined` says that the process is about to give up its permissions. */
  static async prepare(confined: boolean): Promise<void> {
    const local = import.meta.url.startsWith("file:");
    const readable = Deno.permissions.querySync({ name: "read" }).state === "granted";
    if (local && readable && !confined && !Deno.build.standalone) return;
    // A late module may declare more.
    while (!all.every((late) => late.loaded)) await Promise.all(all.map((late) => late.ready()));
  }
}
