/** Writes the values of a store in Ruby's Marshal format. */
import { MarshalWriter } from "../../base/marshal_writer.ts";
import type { Value } from "./values.ts";

const encoder = new TextEncoder();
const TAGS = { object: "o", struct: "S", dumped: "U", bytes: "u" };

/** Returns `value` as Marshal bytes, with every string in UTF-8. */
export function marshalDump(value: Value): Uint8Array {
  const out = new MarshalWriter((text) => encoder.encode(text));
  write(out, value);
  return out.bytes;
}

function write(out: MarshalWriter, value: Value): void {
  if (typeof value === "string") return out.string(value);
  if (value === null) return out.ascii("0");
  if (typeof value === "boolean") return out.ascii(value ? "T" : "F");
  if (typeof value === "number") return out.tagged("i", value);
  if (Array.isArray(value)) {
    out.tagged("[", value.length);
    return value.forEach((item) => write(out, item));
  }
  if (value instanceof Map) {
    out.tagged("{", value.size);
    return [...value].flat().forEach((item) => write(out, item));
  }
  if (value.kind === "symbol") return out.symbol(value.name);
  if (value.kind === "class") return out.counted("c", value.name);
  out.ascii(TAGS[value.kind]);
  out.symbol(value.name);
  if ("fields" in value) {
    out.tagged("", value.fields.size);
    for (const [name, field] of value.fields) {
      out.symbol(name);
      write(out, field);
    }
  } else if ("data" in value) {
    if (value.kind === "bytes") out.counted("", String(value.data));
    else write(out, value.data);
  }
}
