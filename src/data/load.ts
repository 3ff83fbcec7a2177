/**
 * Provides the functions by which the rest of Mucgly loads and dumps data. The module of a format
 * is evaluated only when a file of that format is read.
 */
import { Fault } from "../base/fault.ts";
import { SourceText } from "../base/source_text.ts";
import { decodeAll, encodingNamed, requireDecoded } from "../files/decoder.ts";
import { paths } from "../files/paths.ts";
import type { FoundFile } from "../files/search.ts";
import { nativeJson } from "./native_json.ts";
import type { LoadOptions } from "./options.ts";
import type { BinaryFormat, ParseOptions, Reading, ReadOptions, TextFormat } from "./reading.ts";
import defer * as csv from "./csv.ts";
import defer * as env from "./env.ts";
import defer * as ini from "./ini.ts";
import defer * as json from "./json.ts";
import defer * as toml from "./toml.ts";
import defer * as xlsx from "./xlsx.ts";
import defer * as xml from "./xml.ts";
import defer * as yaml from "./yaml.ts";
import defer * as checking from "./check_options.ts";
import defer * as cloning from "./clone.ts";
import defer * as dumping from "./dump.ts";

export type { Reading };

type FormatName = NonNullable<LoadOptions["format"]>;

/** A format's name is also the extension of its files. */
const FORMATS: Record<FormatName, TextFormat | BinaryFormat> = {
  json: json,
  jsonc: json,
  jsonl: json,
  ndjson: json,
  yaml: yaml,
  yml: yaml,
  toml: toml,
  csv: csv,
  tsv: csv,
  txt: csv,
  xlsx: xlsx,
  xlsm: xlsx,
  xml: xml,
  svd: xml,
  env: env,
  ini: ini,
};

const FORMAT_NAMES = Object.keys(FORMATS).join(", ");

/** The limit on a file's size, which is just below the longest string that V8 can hold. */
const LARGEST_FILE = 500 * 1024 * 1024;

const ENCODING_HINT = "name its encoding with --data-encoding, or that of all files with " +
  '--encoding, such as windows-1252; Mucgly.load takes the option "encoding"';

/** Implements `Mucgly.load`: returns the data in a file, and closes the file. */
export function loadData(found: FoundFile, reading: Reading, options?: unknown): unknown {
  try {
    return readData(found, reading, options == null ? {} : checking.checkOptions(options));
  } finally {
    found.reader.close();
  }
}

/** Implements `Mucgly.dump`: returns `value` as text that {@link loadData} reads back. */
export function dumpData(value: unknown, format: unknown, options?: unknown): string {
  return dumping.dump(value, format, options);
}

/**
 * Stands in for `structuredClone` in macros, because the host's function refuses the proxies that
 * keep keys in order.
 */
export function cloneData(value: unknown, options?: StructuredSerializeOptions): unknown {
  try {
    return structuredClone(value, options);
  } catch (error) {
    if (options?.transfer?.length || (error as Error).name !== "DataCloneError") throw error;
    return cloning.clone(value);
  }
}

/** Parses JSON that does not come from a file, such as the value of `-D a:=1`. */
export function parseJson(source: SourceText, reading: Reading): unknown {
  return documentsOf(source, parseOptions(reading, {}, "json"))[0];
}

/** Returns the format that an option names, or throws if there is no such format. */
export function formatNamed(name: string): FormatName {
  const format = name.toLowerCase().replace(/^\./, "");
  if (isFormat(format)) return format;
  throw new Fault(`Unknown data format "${name}"`, { hint: `the formats are ${FORMAT_NAMES}` });
}

function isFormat(name: string): name is FormatName {
  return Object.hasOwn(FORMATS, name);
}

function formatByName(path: string): FormatName | undefined {
  const extension = paths.extension(path).slice(1);
  if (isFormat(extension)) return extension;
  return /^\.env(?:$|[.-])/i.test(paths.basename(path)) ? "env" : undefined;
}

/** Works like {@link loadData}, but does not check the options, and leaves the file open. */
export function readData(found: FoundFile, reading: Reading, asked: ReadOptions): unknown {
  const { path } = found;
  const name = asked.format === undefined ? formatByName(path) : formatNamed(asked.format);
  if (!name) {
    throw new Fault(`Cannot load "${path}": its name must end in one of ${FORMAT_NAMES}`, {
      hint: 'name its format with --data-format, or with the option "format" of Mucgly.load',
    });
  }
  const options = parseOptions(reading, asked, name);
  const named = asked.encoding === undefined ? undefined : encodingNamed(asked.encoding);
  const format = FORMATS[name];
  if (format === xlsx) {
    const table = withBytes(found, (bytes) => xlsx.unpack(path, bytes, options));
    return options.all ? [table] : table;
  }
  const text = withBytes(found, (bytes) => {
    const declared = format === xml ? xml.declaredEncoding(bytes) : undefined;
    return decodeAll(path, named ?? declared ?? reading.encoding, bytes);
  });
  // A file whose lines end in CR alone gets line feeds. CSV keeps its CRs, which may be data.
  const byLines = new SourceText(path, text.includes("\n") ? text : text.replaceAll("\r", "\n"));
  requireDecoded("The data", byLines, ENCODING_HINT);
  const source = format === csv ? new SourceText(path, text) : byLines;
  const documents = documentsOf(source, options);
  const listed = options.all || name === "jsonl" || name === "ndjson";
  return listed || documents.length > 1 ? documents : documents[0] ?? null;
}

function parseOptions(reading: Reading, asked: ReadOptions, format: FormatName): ParseOptions {
  return { ...asked, format, keepsFloats: reading.keepsFloats, warn: reading.warn.bind(reading) };
}

function documentsOf(source: SourceText, options: ParseOptions): unknown[] {
  const value = options.format === "json" ? nativeJson(source.text, options) : undefined;
  if (value !== undefined) return [value];
  return (FORMATS[options.format!] as TextFormat).parse(source, options);
}

/**
 * Reads a whole file and passes its bytes to `use`, which must not keep them. They are freed as
 * soon as it returns, without waiting for the garbage collector.
 */
function withBytes<T>({ path, reader }: FoundFile, use: (bytes: Uint8Array) => T): T {
  const buffer = new ArrayBuffer(0, { maxByteLength: LARGEST_FILE });
  const bytes = new Uint8Array(buffer);
  try {
    for (let chunk; (chunk = reader.read());) {
      const at = bytes.length;
      if (at + chunk.length > LARGEST_FILE) {
        throw new Fault(`Cannot load "${path}": it is larger than ${LARGEST_FILE >> 20} MiB`);
      }
      buffer.resize(at + chunk.length);
      bytes.set(chunk, at);
    }
    return use(bytes);
  } finally {
    buffer.resize(0);
  }
}
