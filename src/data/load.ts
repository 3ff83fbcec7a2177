import { Fault } from "../base/fault.ts";
import { SourceText } from "../base/source_text.ts";
import { decodeAll, Decoder, requireDecoded } from "../files/decoder.ts";
import type { Encoding } from "../files/encoding.ts";
import type { FileReader } from "../files/file_system.ts";
import { paths } from "../files/paths.ts";
import type { FoundFile } from "../files/search.ts";
import { nativeJson } from "./native_json.ts";
import { parseData } from "./parse_data.ts";
import type { Reading } from "./reading.ts";

export type { Reading };

/** Just below the longest string that V8 can hold. */
const LARGEST_FILE = 500 * 1024 * 1024;

const ENCODING_HINT = "name its encoding with --data-encoding, or that of all files with " +
  '--encoding, such as windows-1252; Mucgly.load takes the option "encoding"';

/** The data in a file, which is closed afterwards. */
export function loadData(
  { path, reader }: FoundFile,
  reading: Reading,
  _options?: unknown,
): unknown {
  const source = readText(path, reader, () => reading.encoding);
  const isJson = paths.extension(path) === ".json";
  return (isJson ? nativeJson(source.text, { warn: reading.warn }) : undefined) ??
    parseData(source);
}

/** `Mucgly.dump`: `value` as text that {@link loadData} reads back. */
export function dumpData(value: unknown, format: unknown): string {
  if (format !== "json") throw new Fault(`Cannot dump as ${format}`);
  return JSON.stringify(value, null, 2);
}

/** The text of a file. Its bytes are freed at once, not when the collector comes round. */
function readText(
  path: string,
  reader: FileReader,
  encodingOf: (bytes: Uint8Array) => Encoding | undefined,
): SourceText {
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
    const text = decodeAll(new Decoder(path, encodingOf(bytes)), bytes);
    const source = new SourceText(path, text.includes("\n") ? text : text.replaceAll("\r", "\n"));
    requireDecoded("The data", source, ENCODING_HINT);
    return source;
  } finally {
    buffer.resize(0);
    reader.close();
  }
}
