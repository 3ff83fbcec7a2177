/**
 * Limits how far YAML aliases and merge keys may expand. An alias costs little to load, since it
 * shares its anchor's value, but code that walks or writes the data visits every use in full.
 */
import { MAX_NESTING, TOO_DEEP } from "./problems.ts";
import { isDataObject } from "./values.ts";

/** How many values all aliases of a file may stand for. */
const MAX_ALIASED = 10_000_000;

/** A long text counts as several values: one more for every this many characters. */
const CHARACTERS_PER_VALUE = 16;

/** How many keys merges may copy, besides one for each character of the file. */
const MAX_MERGED = 1_000_000;

interface Extent {
  size: number;
  depth: number;
}

/**
 * Counts what aliases and merges expand to. Each method returns a message once a limit is passed.
 */
export class AliasLimits {
  readonly #extents = new Map<unknown, Extent>();
  #aliased = 0;
  #merged: number;

  constructor(fileLength: number) {
    this.#merged = -fileLength;
  }

  /** Counts one use of an alias, which is nested `depth` levels deep. */
  alias(value: unknown, depth: number): string | undefined {
    const extent = this.#extentOf(value);
    if (depth + extent.depth > MAX_NESTING) return TOO_DEEP;
    if ((this.#aliased += extent.size) <= MAX_ALIASED) return;
    return `its aliases expand to more than ${MAX_ALIASED / 1e6} million values`;
  }

  merge(keys: number): string | undefined {
    if ((this.#merged += keys) <= MAX_MERGED) return;
    return `its merge keys expand to more than ${MAX_MERGED / 1e6} million keys`;
  }

  #extentOf(value: unknown): Extent {
    if (typeof value === "string" || value instanceof Uint8Array) {
      return { size: 1 + Math.floor(value.length / CHARACTERS_PER_VALUE), depth: 0 };
    }
    if (typeof value !== "object" || value === null) return { size: 1, depth: 0 };
    let extent = this.#extents.get(value);
    if (extent) return extent;
    const isList = Array.isArray(value) || value instanceof Set;
    if (!isList && !isDataObject(value)) return { size: 1, depth: 0 };
    extent = { size: 1, depth: 1 };
    for (const key of isList ? [] : Object.keys(value)) extent.size += this.#extentOf(key).size - 1;
    for (const item of isList ? value : Object.values(value)) {
      const { size, depth } = this.#extentOf(item);
      extent.size += size;
      extent.depth = Math.max(extent.depth, depth + 1);
    }
    this.#extents.set(value, extent);
    return extent;
  }
}
