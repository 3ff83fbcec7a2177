/** Builds the numbers and objects that the readers of all formats return. */

export type DataObject = Record<string, unknown>;

/** A float such as `3.0`, for a language in which that is not `3`. */
export class WholeFloat {
  constructor(readonly value: number) {}

  toJSON(): number {
    return this.value;
  }
}

export function float(value: number, keepsFloats: boolean | undefined): number | WholeFloat {
  return keepsFloats && Number.isInteger(value) ? new WholeFloat(value) : value;
}

/** Returns an integer as a number if that is exact, and otherwise as a bigint. */
export function integer(value: bigint): number | bigint {
  return Number.isSafeInteger(Number(value)) ? Number(value) : value;
}

export function isDataObject(value: unknown): value is DataObject {
  if (typeof value !== "object" || value === null) return false;
  const prototype = Object.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === null;
}

/**
 * Returns the tag of an object such as `{ "!Ref": "x" }`, which is how YAML's `!Ref x` is loaded.
 */
export function tagOf(object: DataObject): string | undefined {
  const keys = Object.keys(object);
  return keys.length === 1 && /^!\S/.test(keys[0]!) ? keys[0] : undefined;
}

/** Makes an object whose keys keep their order, and in which `__proto__` is only a key. */
export class ObjectBuilder {
  readonly object: DataObject = {};
  /**
   * The keys in the order in which they were set. They are recorded only once a key such as "404"
   * has been seen, since an object would move that to its front.
   */
  #order: string[] | undefined;

  has(key: string): boolean {
    return Object.hasOwn(this.object, key);
  }

  set(key: string, value: unknown): void {
    const first = key.charCodeAt(0);
    if (first <= 0x39 && first >= 0x30) this.#order ??= Object.keys(this.object);
    if (this.#order && !this.has(key)) this.#order.push(key);
    if (key !== "__proto__") this.object[key] = value;
    else Object.defineProperty(this.object, key, { value, ...ORDINARY });
  }

  /** Sets a key that may be repeated, and is then a list. `value` must not be a list itself. */
  add(key: string, value: unknown, alwaysList: boolean): void {
    const earlier = this.has(key) ? this.object[key] : undefined;
    if (Array.isArray(earlier)) earlier.push(value);
    else if (earlier !== undefined) this.set(key, [earlier, value]);
    else this.set(key, alwaysList ? [value] : value);
  }

  finish(): DataObject {
    const order = this.#order;
    const kept = !order || Object.keys(this.object).every((key, index) => key === order[index]);
    return kept ? this.object : inOrder(this.object, order);
  }
}

const ORDINARY = { enumerable: true, writable: true, configurable: true };

/** Makes an object of these entries, in their order. */
export function orderedObject(entries: Iterable<readonly [string, unknown]>): DataObject {
  const builder = new ObjectBuilder();
  for (const [key, value] of entries) builder.set(key, value);
  return builder.finish();
}

function inOrder(object: DataObject, keys: readonly string[]): DataObject {
  return new Proxy(object, {
    ownKeys: (target) =>
      [...new Set([...keys, ...Reflect.ownKeys(target)])].filter((key) =>
        Object.hasOwn(target, key)
      ),
  });
}
