import type { JsonError, JsonNode } from "./libraries.ts";
import { JSONC } from "./libraries.ts";
import type { SourceText } from "../base/source_text.ts";
import { badData, integer, orderedObject } from "./values.ts";

export function parseJson(source: SourceText): unknown {
  const { parseTree, printParseErrorCode } = JSONC.module;
  const errors: JsonError[] = [];
  const tree = parseTree(source.text, errors, { disallowComments: true });
  const [error] = errors;
  if (!error) return valueOf(tree!, source);
  const problem = printParseErrorCode(error.error).replace(/\B(?=[A-Z])/g, " ").toLowerCase();
  throw badData(source, error.offset, problem);
}

function valueOf(node: JsonNode, source: SourceText): unknown {
  const { type, children = [], offset, length, value } = node;
  if (type === "array") return children.map((child) => valueOf(child, source));
  if (type === "number" && !Number.isSafeInteger(value)) {
    const digits = source.text.slice(offset, offset + length).replace(/\.0+$/, "");
    if (/^-?\d+$/.test(digits)) return integer(BigInt(digits));
    if (!Number.isFinite(value)) throw badData(source, offset, "the number is too large");
  }
  if (type !== "object") return value;
  const entries = new Map<string, unknown>();
  for (const property of children) {
    const [key, item] = property.children as [JsonNode, JsonNode];
    if (entries.has(key.value)) throw badData(source, key.offset, `duplicate key "${key.value}"`);
    entries.set(key.value, valueOf(item, source));
  }
  return orderedObject(entries);
}
