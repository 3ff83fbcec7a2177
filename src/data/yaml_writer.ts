/**
 * Writes block-style YAML without aliases. Text is quoted if YAML 1.1, 1.2 or Ruby would misread
 * it.
 */
import {
  binaryTag,
  COLLECTION_STYLE,
  DUMP_SCHEMA,
  type Node as YamlNode,
  present,
  SCALAR_STYLE,
} from "npm:js-yaml@5.6.0";
import { ODD_SPACE } from "./problems.ts";
import { type DataObject, tagOf } from "./values.ts";
import { SCALAR_TAGS } from "./yaml_scalars.ts";

const STANDARD = "tag:yaml.org,2002:";

/**
 * Matches a tag that needs no escapes. An object with any other tag is written as a mapping, with
 * the tag as its key.
 */
const WRITABLE_TAG = /^(?:!!?[\w#;/?:@&=+$.~*'()-]+|!<[a-z]+:[\w#;/?:@&=+$,.~*'()-]+>)$/;
const COLLECTION_TAGS = /^!!(?:map|seq|set|omap|pairs)$|^!<tag:yaml.org,2002:/;

/**
 * Matches text that Ruby would not read as a string without quotes: a symbol, a word such as `yes`
 * in any case, a number with commas or colons, or a date with short parts.
 */
const NOT_A_STRING_IN_RUBY = new RegExp(
  `^(?:${
    [
      /:.+/,
      /null|yes|true|on|no|false|off|[-+]?\.inf|\.nan/,
      /[-+]?(?:0b[01_,]+|0x[\da-f_,]+|0[0-7_,]+|[1-9][\d_,]*)/,
      /[-+]?(?:\d[\d_,]*\.\d*|\.\d+|\.(?=e))(?:e[-+]\d+)?/,
      /[-+]?\d[\d_]*(?::[0-5]?\d){1,2}(?:\.[\d_]*)?/,
      /-?\d{4}-\d\d?-\d\d?(?:(?:t|\s+)\d\d?:\d\d:\d\d(?:\.\d*)?(?:\s*(?:z|[-+][\d:]+))?)?/,
    ].map(({ source }) => source).join("|")
  })$`,
  "i",
);

/** Wraps a finished YAML node, so that it can be told from the data objects in the same tree. */
class FinishedNode {
  constructor(readonly node: YamlNode) {}
}

/**
 * Converts a scalar for {@link yamlOf}, or returns `undefined` if YAML cannot hold it. `numeral` is
 * the value's text if it is a finite number.
 */
export function yamlScalar(value: unknown, numeral: string | undefined): unknown {
  if (typeof value === "string") return value;
  if (numeral !== undefined) {
    // YAML 1.1 needs a point in every float.
    const text = numeral.replace(/^(-?\d+)e/, "$1.0e");
    return new FinishedNode(scalar(text.includes(".") ? "float" : "int", text));
  }
  if (typeof value === "number") {
    return new FinishedNode(
      scalar("float", `${value}`.replace("Infinity", ".inf").replace("NaN", ".nan")),
    );
  }
  if (value === null) return new FinishedNode(scalar("null", "null"));
  if (typeof value === "boolean") return new FinishedNode(scalar("bool", `${value}`));
  if (value instanceof Uint8Array) {
    return new FinishedNode(tagged("!!binary", scalar("str", binaryTag.represent(value))));
  }
  if (value instanceof Set && [...value].every((item) => typeof item === "string")) {
    const empty = new FinishedNode(scalar("null", "null"));
    return new FinishedNode(tagged("!!set", mapping([...value].map((key) => [key, empty]))));
  }
}

export function yamlOf(tree: unknown, indent: number): string {
  const contents = nodeOf(tree);
  // A block scalar that keeps its last empty lines would also take in those that the template
  // writes after the dump. So such a text is quoted if it comes last.
  const last = lastOf(contents);
  if (last.kind === "scalar" && /(?:^|\n)\s*\n$/.test(last.value)) {
    last.style = SCALAR_STYLE.DOUBLE_QUOTED;
  }
  return present([{ contents, directives: [] }], { schema: DUMP_SCHEMA, lineWidth: -1, indent })
    .slice(0, -1);
}

function lastOf(node: YamlNode): YamlNode {
  const last = node.kind === "mapping"
    ? node.items.at(-1)?.value
    : node.kind === "sequence" && node.items.at(-1);
  return last ? lastOf(last) : node;
}

/**
 * Builds the YAML node of a value. A node has one tag at most, so `mayTag` is false for a value
 * that is about to get one.
 */
function nodeOf(value: unknown, mayTag: boolean = true): YamlNode {
  if (value instanceof FinishedNode) return value.node;
  if (typeof value === "string") return scalar("str", value);
  if (Array.isArray(value)) {
    const items = value.map((item) => nodeOf(item));
    const style = COLLECTION_STYLE.BLOCK;
    return { kind: "sequence", tag: `${STANDARD}seq`, tagged: false, style, items };
  }
  const object = value as DataObject;
  const tag = mayTag ? tagOf(object) : undefined;
  // A tagged scalar is read as text, so `{ "!Ref": 1 }` stays a mapping.
  const isWrittenAsTag = tag !== undefined && WRITABLE_TAG.test(tag) && !SCALAR_TAGS.has(tag) &&
    !COLLECTION_TAGS.test(tag) && !(object[tag] instanceof FinishedNode);
  return isWrittenAsTag ? tagged(tag, nodeOf(object[tag], false)) : mapping(Object.entries(object));
}

function mapping(entries: [string, unknown][]): YamlNode {
  const items = entries.map(([key, item]) => ({ key: scalar("str", key), value: nodeOf(item) }));
  const style = COLLECTION_STYLE.BLOCK;
  return { kind: "mapping", tag: `${STANDARD}map`, tagged: false, style, items };
}

function scalar(type: string, value: string): YamlNode {
  const { PLAIN, SINGLE_QUOTED, DOUBLE_QUOTED } = SCALAR_STYLE;
  let style: (typeof SCALAR_STYLE)[keyof typeof SCALAR_STYLE] = PLAIN;
  if (value === "" || type === "str" && NOT_A_STRING_IN_RUBY.test(value)) style = SINGLE_QUOTED;
  if (ODD_SPACE.test(value)) style = DOUBLE_QUOTED;
  return { kind: "scalar", tag: STANDARD + type, tagged: false, style, value };
}

function tagged(tag: string, node: YamlNode): YamlNode {
  return { ...node, tag, tagged: true } as YamlNode;
}
