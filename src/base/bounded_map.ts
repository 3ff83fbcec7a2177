/** A map that forgets its oldest entries, for caches that must not grow without end. */

/** Keeps at least its newest `limit` entries, and at most twice as many. */
export class BoundedMap<K, V> {
  #young = new Map<K, V>();
  #old = new Map<K, V>();

  constructor(readonly limit: number) {}

  get(key: K): V | undefined {
    return this.#young.get(key) ?? this.#old.get(key);
  }

  set(key: K, value: V): void {
    if (this.#young.size >= this.limit) [this.#old, this.#young] = [this.#young, new Map()];
    this.#young.set(key, value);
  }
}
