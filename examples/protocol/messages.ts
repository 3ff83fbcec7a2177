/** Turns the XML into what the templates need: names in C's style, C types and offsets. */
import type { Mucgly } from "@mucgly/cli";
declare const Mucgly: Mucgly;

interface Field {
  "@name": string;
  "@type": string;
  "@doc": string;
}

interface Protocol {
  "@name": string;
  message: { "@name": string; "@id": string; doc: string; field: Field[] }[];
}

export function readMessages(path: string) {
  const { protocol } = Mucgly.load<{ protocol: Protocol }>(path, { lists: ["message", "field"] });
  return protocol.message.map((message) => {
    let size = 0;
    const fields = message.field.map((field) => {
      const [, sign, bits] = /^([iu])(8|16|32)$/.exec(field["@type"]) ??
        Mucgly.error(`The field ${field["@name"]} has the unknown type ${field["@type"]}`);
      const [offset, bytes] = [size, Number(bits) / 8];
      size += bytes;
      const type = `${sign === "u" ? "u" : ""}int${bits}_t`;
      return { name: Mucgly.recase(field["@name"], "snake"), doc: field["@doc"], type, offset, bytes };
    });
    const file = Mucgly.recase(message["@name"], "snake");
    const name = `${protocol["@name"]}_${file}`;
    const constant = Mucgly.recase(name, "constant");
    return { file, name, constant, id: message["@id"], doc: message.doc, fields, size };
  });
}
