/** Reads Ruby's Marshal format as plain data: no class is looked up, and nothing is run. */
import { Fault } from "../../base/fault.ts";
import { textOf, type Value } from "./values.ts";

const MAX_DEPTH = 1000;
/**
 * Marshal can refer back to an earlier object with a link, so a few bytes can stand for a vast
 * tree. A file may expand to only this many times its size.
 */
const MAX_GROWTH = 200;
const utf8 = new TextDecoder("utf-8", { ignoreBOM: true });

/** Reads one value. `file` is named in the error if `bytes` are damaged. */
export function marshalLoad(bytes: Uint8Array, file: string): Value {
  return new MarshalReader(bytes, file).load();
}

class MarshalReader {
  #at = 2;
  readonly #symbols: string[] = [];
  /**
   * The objects that links can refer to, each with its size. The entry of an object that is still
   * being read is `undefined`.
   */
  readonly #objects: ({ value: Value; size: number } | undefined)[] = [];
  /** The number of bytes that the links so far stand for. */
  #linked = 0;

  constructor(readonly bytes: Uint8Array, readonly file: string) {}

  load(): Value {
    if (this.bytes[0] !== 4 || this.bytes[1] !== 8) {
      this.#refuse("it is not in Ruby's Marshal format");
    }
    return this.#value(0);
  }

  #refuse(why: string): never {
    throw new Fault(`Cannot read "${this.file}": ${why}`, {
      hint: "the store is damaged: delete it, and make it again",
    });
  }

  #value(depth: number): Value {
    if (depth > MAX_DEPTH) this.#refuse(`it nests over ${MAX_DEPTH} deep`);
    const first = this.#type();
    // The prefix `I` says that instance variables follow the value. For a string, they hold its
    // encoding.
    const type = first === "I" ? this.#type() : first;
    switch (type) {
      case "0":
        return null;
      case "T":
      case "F":
        return type === "T";
      case "i":
        return this.#integer();
      case ":": {
        const name = utf8.decode(this.#chunk());
        this.#symbols.push(name);
        if (first === "I") this.#fields(depth + 1);
        return { kind: "symbol", name };
      }
      case ";":
        return {
          kind: "symbol",
          name: this.#symbols[this.#integer()] ?? this.#refuse("a link is broken"),
        };
      case "@":
        return this.#link();
    }
    const [slot, start] = [this.#objects.push(undefined) - 1, this.#at + this.#linked];
    const value = type === '"'
      ? this.#string(first === "I", depth + 1)
      : this.#object(type, depth + 1);
    if (first === "I" && type !== '"') this.#fields(depth + 1);
    this.#objects[slot] = { value, size: this.#at + this.#linked - start };
    return value;
  }

  #object(type: string, depth: number): Value {
    const value = () => this.#value(depth);
    switch (type) {
      case "[":
        return this.#several(value);
      case "{":
        return new Map(this.#several(() => [value(), value()] as const));
      case "o":
      case "S":
        return {
          kind: type === "o" ? "object" : "struct",
          name: textOf(value()),
          fields: this.#fields(depth),
        };
      case "U":
        return { kind: "dumped", name: textOf(value()), data: value() };
      case "u":
        return { kind: "bytes", name: textOf(value()), data: utf8.decode(this.#chunk()) };
      case "c":
      case "m":
        return { kind: "class", name: utf8.decode(this.#chunk()) };
      default:
        return this.#refuse(`it holds a value of a kind that no store has, at byte ${this.#at}`);
    }
  }

  #string(hasFields: boolean, depth: number): string {
    const bytes = this.#chunk();
    const encoding = hasFields ? textOf(this.#fields(depth).get("encoding")) : "";
    try {
      return (encoding ? new TextDecoder(encoding) : utf8).decode(bytes);
    } catch {
      return utf8.decode(bytes);
    }
  }

  #link(): Value {
    const { value, size } = this.#objects[this.#integer()] ??
      this.#refuse("a link is broken, or loops");
    this.#linked += size;
    if (this.#linked > MAX_GROWTH * this.bytes.length) {
      this.#refuse(`its links make it over ${MAX_GROWTH} times as large`);
    }
    return value;
  }

  #fields(depth: number): Map<string, Value> {
    return new Map(this.#several(() => [textOf(this.#value(depth)), this.#value(depth)] as const));
  }

  #several<T>(read: () => T): T[] {
    const items = [];
    for (let count = this.#integer(); count > 0; count--) items.push(read());
    return items;
  }

  #chunk(): Uint8Array {
    const length = this.#integer();
    if (length < 0 || this.#at + length > this.bytes.length) this.#refuse("it is cut short");
    return this.bytes.subarray(this.#at, this.#at += length);
  }

  /**
   * Reads an integer. The first byte is a small number plus 5, or else counts the bytes that
   * follow.
   */
  #integer(): number {
    const head = this.#byte() << 24 >> 24;
    if (Math.abs(head) > 4) return head - 5 * Math.sign(head);
    let value = 0;
    for (let index = 0; index < Math.abs(head); index++) value += this.#byte() * 256 ** index;
    return head < 0 ? value - 256 ** -head : value;
  }

  #type(): string {
    return String.fromCharCode(this.#byte());
  }

  #byte(): number {
    return this.bytes[this.#at++] ?? this.#refuse("it is cut short");
  }
}
