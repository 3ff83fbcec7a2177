/**
 * Writes data as text that loads back as an equal value. A value that the format cannot hold is an
 * error.
 */
import { Fault } from "../base/fault.ts";
import { csvOf } from "./csv_writer.ts";
import defer * as toml from "npm:smol-toml@1.9.1";
import type { DumpFormat } from "./options.ts";
import { MAX_NESTING, TOO_DEEP } from "./problems.ts";
import { isDataObject, orderedObject, WholeFloat } from "./values.ts";
import { yamlOf, yamlScalar } from "./yaml_writer.ts";

interface FormatWriter {
  /**
   * Converts a value that is neither a list nor an object. Returns `undefined` if the format cannot
   * hold it.
   */
  scalar(value: unknown): unknown;
  /** Writes a tree of lists and objects whose leaves came from `scalar`. */
  write(tree: unknown, indent: number): string;
  /** The least and the greatest `indent`, if the format is indented. */
  readonly indents?: readonly [number, number];
}

const { rawJSON } = JSON as unknown as { rawJSON(text: string): unknown };

const WRITERS: Record<DumpFormat, FormatWriter> = {
  json: {
    scalar(value) {
      const number = numeral(value);
      if (number !== undefined) return rawJSON(number);
      return value === null || typeof value === "string" || typeof value === "boolean"
        ? value
        : undefined;
    },
    write: (tree, indent) => JSON.stringify(tree, null, indent),
    indents: [0, 10],
  },
  yaml: { scalar: (value) => yamlScalar(value, numeral(value)), write: yamlOf, indents: [2, 9] },
  toml: {
    scalar(value) {
      if (value instanceof WholeFloat) return value.value;
      if (Number.isSafeInteger(value)) return BigInt(value as number);
      return /string|number|bigint|boolean/.test(typeof value) ? value : undefined;
    },
    write(tree) {
      if (!isDataObject(tree)) throw new Fault("it must be an object");
      return toml.stringify(tree, { numbersAsFloat: true, maxDepth: 2 * MAX_NESTING })
        .replace(/\n+$/, "");
    },
  },
  csv: {
    scalar(value) {
      if (value instanceof WholeFloat) return numeral(value);
      if (value === null) return "";
      return /string|number|bigint|boolean/.test(typeof value) ? `${value}` : undefined;
    },
    write: csvOf,
  },
};

export function dump(value: unknown, format: unknown, options?: unknown): string {
  const name = typeof format === "string" ? format.toLowerCase().replace(/^yml$/, "yaml") : "";
  if (!Object.hasOwn(WRITERS, name)) {
    const given = typeof format === "string" ? `, not "${format}"` : "";
    throw new Fault(`Mucgly.dump needs a format: "yaml", "json", "toml" or "csv"${given}`);
  }
  const writer = WRITERS[name as DumpFormat];
  const indent = indentOf(options, writer, name);
  try {
    return writer.write(treeOf(value, [], writer), indent);
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    throw new Fault(`Cannot dump this as ${name.toUpperCase()}: ${error.message}`, error);
  }
}

function indentOf(options: unknown, { indents }: FormatWriter, format: string): number {
  const given = Object(options).indent ?? 2;
  const indent = typeof given === "bigint" ? Number(given) : given;
  if (!indents || Number.isInteger(indent) && indent >= indents[0] && indent <= indents[1]) {
    return indent;
  }
  const range = `from ${indents.join(" to ")} for ${format.toUpperCase()}`;
  throw new Fault(`The option "indent" of Mucgly.dump takes a whole number ${range}`);
}

/**
 * Spells a finite number so that every format reads it back, or returns `undefined` for any other
 * value. A very large float gets an exponent, because plain digits would be read as a bigint.
 */
function numeral(value: unknown): string | undefined {
  if (typeof value === "bigint") return `${value}`;
  const number = value instanceof WholeFloat ? value.value : value;
  if (typeof number !== "number" || !Number.isFinite(number)) return;
  if (Object.is(number, -0)) return "-0.0";
  if (Math.abs(number) > Number.MAX_SAFE_INTEGER) return number.toExponential();
  return value instanceof WholeFloat ? `${number}.0` : `${number}`;
}

/**
 * Copies a value into plain lists and objects, with each scalar converted by the writer. As in
 * JSON, a key whose value is `undefined` is left out. `path` says where the value lies, for errors.
 */
function treeOf(value: unknown, path: (string | number)[], writer: FormatWriter): unknown {
  const { toJSON } = Object(value);
  if (typeof toJSON === "function" && !(value instanceof WholeFloat)) value = toJSON.call(value);
  if (value instanceof String) value = `${value}`;
  const kind = Object.prototype.toString.call(value).slice(8, -1);
  if (kind !== "Array" && kind !== "Object" || value instanceof WholeFloat) {
    const broken = typeof value === "string" && !value.isWellFormed() && writer !== WRITERS.json;
    const scalar = broken ? undefined : writer.scalar(value);
    if (scalar !== undefined) return scalar;
    const what = Object(value) === value || kind === "Symbol" ? `a ${kind}` : `${value}`;
    const where = path.length > 0 ? path.join(".") : "it";
    throw new Fault(`${where} is ${broken ? "text that is not valid Unicode" : what}`);
  }
  if (path.length >= MAX_NESTING) throw new Fault(`it contains itself, or ${TOO_DEEP}`);
  const within = (item: unknown, step: string | number) => {
    path.push(step);
    const tree = treeOf(item, path, writer);
    path.pop();
    return tree;
  };
  if (Array.isArray(value)) return Array.from(value, within);
  const entries = Object.entries(value as object).filter(([, item]) => item !== undefined);
  return orderedObject(entries.map(([key, item]) => [key, within(item, key)]));
}
