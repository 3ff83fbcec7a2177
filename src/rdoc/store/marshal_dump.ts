import type { Value } from "./values.ts";

const encoder = new TextEncoder();
const TYPES = { object: "o", struct: "S", dumped: "U", bytes: "u", class: "c" };

/** `value` in Ruby's Marshal format, with every string in UTF-8. */
export function marshalDump(value: Value): Uint8Array {
  const text = `\x04\x08${new Dumper().value(value)}`;
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return bytes;
}

/** Gives bytes as strings of the characters below 256, which are quicker to join. */
class Dumper {
  /** What a symbol is written as, once it has been written in full. */
  readonly #links = new Map<string, string>();

  value(value: Value): string {
    if (typeof value === "string") return `I"${chunk(value)}\x06${this.#symbol("E")}T`;
    if (value === null) return "0";
    if (typeof value === "boolean") return value ? "T" : "F";
    if (typeof value === "number") return `i${integer(value)}`;
    if (Array.isArray(value)) return `[${integer(value.length)}${this.#all(value)}`;
    if (value instanceof Map) return `{${integer(value.size)}${this.#all([...value].flat())}`;
    if (value.kind === "symbol") return this.#symbol(value.name);
    if (value.kind === "class") return TYPES.class + chunk(value.name);
    let text = TYPES[value.kind] + this.#symbol(value.name);
    if ("fields" in value) {
      text += integer(value.fields.size);
      value.fields.forEach((field, name) => text += this.#symbol(name) + this.value(field));
    } else if ("data" in value) {
      text += value.kind === "bytes" ? chunk(String(value.data)) : this.value(value.data);
    }
    return text;
  }

  #all(values: readonly Value[]): string {
    let text = "";
    for (let at = 0; at < values.length; at++) text += this.value(values[at]!);
    return text;
  }

  #symbol(name: string): string {
    const link = this.#links.get(name);
    if (link) return link;
    this.#links.set(name, `;${integer(this.#links.size)}`);
    return `:${chunk(name)}`;
  }
}

function chunk(text: string): string {
  const bytes = /[^\0-\x7f]/.test(text)
    ? text.replace(/[^\0-\x7f]/gu, (character) => String.fromCharCode(...encoder.encode(character)))
    : text;
  return integer(bytes.length) + bytes;
}

/** One byte holds a small number plus 5, or else counts the bytes that follow. */
function integer(value: number): string {
  const sign = Math.sign(value);
  if (sign * value < 123) return String.fromCharCode(value + 5 * sign & 0xff);
  return String.fromCharCode(
    ...[4 * sign, value, value >> 8, value >> 16, value >> 24].map((byte) => byte & 0xff),
  );
}
