import type { FaultDetails } from "../base/fault.ts";
import { SourceText } from "../base/source_text.ts";
import { decodeAll, Decoder } from "../files/decoder.ts";
import type { Encoding } from "../files/encoding.ts";
import { readAll } from "../files/file_system.ts";
import type { FoundFile } from "../files/search.ts";
import { parseData } from "./parse_data.ts";

/** What reading data needs of the run that it is part of. */
export interface Reading {
  /** For files without a byte-order mark. */
  readonly encoding: Encoding | undefined;
  warn(message: string, details: FaultDetails): void;
}

/** The data in a file, which is closed afterwards. */
export function loadData(
  { path, reader }: FoundFile,
  reading: Reading,
  _options?: unknown,
): unknown {
  const text = decodeAll(new Decoder(path, reading.encoding), readAll(reader));
  return parseData(new SourceText(path, text));
}
