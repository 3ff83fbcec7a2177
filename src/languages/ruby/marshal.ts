/** Writes values in the format of Ruby's `Marshal`, which Ruby reads in C and without a library. */
import { Fault } from "../../base/fault.ts";
import { Markup } from "../../base/markup.ts";
import { MarshalWriter } from "../../base/marshal_writer.ts";
import { WholeFloat } from "../../data/values.ts";
import { UTF8 } from "../../files/unicode.ts";

/**
 * Objects and maps become hashes, and `undefined` becomes `nil`. An object that occurs twice is one
 * object in Ruby too.
 */
export function marshal(value: unknown): Uint8Array {
  const writer = new ValueWriter((text) => UTF8.encode(text));
  writer.value(value);
  return writer.bytes;
}

class ValueWriter extends MarshalWriter {
  /** Ruby numbers the objects as it reads them, and a link is such a number. */
  #objects = 0;
  readonly #links = new Map<object | string, number>();

  value(value: unknown): void {
    if (value === null || value === undefined) return this.ascii("0");
    if (typeof value === "boolean") return this.ascii(value ? "T" : "F");
    if (typeof value === "number" && Number.isInteger(value) && Math.abs(value) < 2 ** 30) {
      return this.tagged("i", value);
    }
    if (typeof value === "object") {
      const link = this.#links.get(value);
      if (link !== undefined) return this.tagged("@", link);
      this.#links.set(value, this.#objects);
    }
    this.#objects++;
    if (typeof value === "string") this.string(value);
    else if (typeof value === "bigint") this.#bignum(value);
    else if (typeof value === "number") this.#number(value);
    else if (typeof value === "object") this.#object(value);
    else throw new Fault(`Cannot give Ruby a JavaScript ${typeof value}`);
  }

  #object(object: object): void {
    if (object instanceof Uint8Array) return this.counted('"', object);
    if (object instanceof WholeFloat) return this.#float(object.value);
    if (object instanceof Markup) {
      this.ascii("U");
      this.symbol("MucglyMarkup");
      return this.value([object.text, object.mask]);
    }
    if (object instanceof Date) return this.string(object.toJSON() ?? "");
    if (Array.isArray(object) || object instanceof Set) {
      const items = [...object];
      this.tagged("[", items.length);
      for (const item of items) this.value(item);
      return;
    }
    const entries = object instanceof Map ? [...object] : Object.entries(object);
    this.tagged("{", entries.length);
    for (const [key, item] of entries) {
      this.#key(key);
      this.value(item);
    }
  }

  /**
   * Writes a key. Equal string keys are written once, which is safe because each hash makes its own
   * copy of the string.
   */
  #key(key: unknown): void {
    if (typeof key !== "string") return this.value(key);
    const link = this.#links.get(key);
    if (link !== undefined) return this.tagged("@", link);
    this.#links.set(key, this.#objects);
    this.value(key);
  }

  #number(value: number): void {
    if (Number.isSafeInteger(value)) return this.#bignum(BigInt(value));
    this.#float(value);
  }

  #float(value: number): void {
    const digits = Object.is(value, -0) ? "-0" : `${value}`.replace("Infinity", "inf");
    this.counted("f", digits.toLowerCase());
  }

  #bignum(value: bigint): void {
    const digits = (value < 0n ? -value : value).toString(16);
    const words = Math.ceil(digits.length / 4);
    const bytes = Uint8Array.fromHex(digits.padStart(words * 4, "0")).reverse();
    this.tagged(value < 0n ? "l-" : "l+", words);
    this.append(bytes);
  }
}
