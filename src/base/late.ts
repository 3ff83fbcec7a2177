import { canRequireOwn, Library, requireUrl } from "./libraries.ts";

const all: Late<unknown>[] = [];

/**
 * A part of this program that few runs use, but that macros reach without `await`. Each module
 * costs start-up time, so it is loaded on first use where `require` can do that: from the disk,
 * under `-A`. Elsewhere, {@link Late.prepare} loads it beforehand.
 */
export class Late<T> {
  #module: T | undefined;
  /** What went wrong beforehand. It matters only to a run that uses this part. */
  #failure: unknown;

  /** `load` imports the module at `url`. Being literal, it needs no permission from Deno. */
  constructor(readonly url: string, readonly load: () => Promise<T>) {
    all.push(this);
  }

  get module(): T {
    if (this.#module === undefined && this.#failure) throw this.#failure;
    return this.#module ??= requireUrl(this.url) as T;
  }

  get loaded(): boolean {
    return this.#module !== undefined;
  }

  /** For code that can wait. It is quicker than {@link module}. */
  async ready(): Promise<T> {
    return this.#failure ? this.module : this.#module ??= await this.load();
  }

  /** `confined` says that the process is about to give up its permissions. */
  static async prepare(confined: boolean): Promise<void> {
    if (!confined && canRequireOwn()) return;
    // A late module may declare more.
    for (let done = 0; done < all.length;) {
      const batch = all.slice(done, done = all.length);
      await Promise.all(batch.map((late) => late.ready().catch((error) => late.#failure = error)));
    }
    await Library.prepare(confined);
  }
}
