import type { Value } from "./values.ts";

const encoder = new TextEncoder();
const TYPES = { object: "o", struct: "S", dumped: "U", bytes: "u", class: "c" };

/** `value` in Ruby's Marshal format, with every string in UTF-8. */
export function marshalDump(value: Value): Uint8Array {
  const dumper = new Dumper();
  dumper.value(value);
  return dumper.bytes;
}

/** Shared by all dumps: most are small, and a buffer of their own would cost more than they do. */
let buffer = new Uint8Array(1 << 16);

class Dumper {
  #length = 0;
  readonly #symbols = new Map<string, number>();

  constructor() {
    this.#byte(4);
    this.#byte(8);
  }

  get bytes(): Uint8Array {
    return buffer.slice(0, this.#length);
  }

  value(value: Value): void {
    if (value === null) return this.#type("0");
    if (typeof value === "boolean") return this.#type(value ? "T" : "F");
    if (typeof value === "number") return this.#counted("i", value);
    if (typeof value === "string") {
      this.#type("I");
      this.#type('"');
      this.#chunk(value);
      this.#integer(1);
      this.#symbol("E");
      return this.#type("T");
    }
    if (Array.isArray(value)) {
      this.#counted("[", value.length);
      for (const item of value) this.value(item);
    } else if (value instanceof Map) {
      this.#counted("{", value.size);
      for (const pair of value) pair.forEach((item) => this.value(item));
    } else if (value.kind === "symbol") {
      this.#symbol(value.name);
    } else {
      this.#type(TYPES[value.kind]);
      if (value.kind === "class") return this.#chunk(value.name);
      this.#symbol(value.name);
      if ("fields" in value) this.#fields(value.fields);
      else if (value.kind === "bytes") this.#chunk(String(value.data));
      else if ("data" in value) this.value(value.data);
    }
  }

  #fields(fields: ReadonlyMap<string, Value>): void {
    this.#integer(fields.size);
    for (const [name, value] of fields) {
      this.#symbol(name);
      this.value(value);
    }
  }

  #symbol(name: string): void {
    const index = this.#symbols.get(name);
    if (index !== undefined) return this.#counted(";", index);
    this.#symbols.set(name, this.#symbols.size);
    this.#type(":");
    this.#chunk(name);
  }

  #chunk(text: string): void {
    const bytes = /[^\0-\x7f]/.test(text) ? encoder.encode(text) : undefined;
    const { length } = bytes ?? text;
    this.#integer(length);
    for (let at = 0; at < length; at++) this.#byte(bytes ? bytes[at]! : text.charCodeAt(at));
  }

  #counted(type: string, count: number): void {
    this.#type(type);
    this.#integer(count);
  }

  #integer(value: number): void {
    if (Math.abs(value) < 123) return this.#byte(value + 5 * Math.sign(value));
    this.#byte(4 * Math.sign(value));
    for (let shift = 0; shift < 32; shift += 8) this.#byte(value >> shift);
  }

  #type(letter: string): void {
    this.#byte(letter.charCodeAt(0));
  }

  #byte(byte: number): void {
    if (this.#length === buffer.length) {
      const full = buffer;
      (buffer = new Uint8Array(full.length * 2)).set(full);
    }
    buffer[this.#length++] = byte;
  }
}
