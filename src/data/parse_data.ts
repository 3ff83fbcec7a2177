import { Fault } from "../base/fault.ts";
import { Late } from "../base/late.ts";
import type { SourceText } from "../base/source_text.ts";
import { requireDecoded } from "../files/decoder.ts";
import { paths } from "../files/paths.ts";

const FORMATS = new Late(import.meta.resolve("./parsers.ts"), () => import("./parsers.ts"));

/** The data in a file, read by its extension. */
export function parseData(
  source: SourceText,
  extension: string = paths.extension(source.file),
): unknown {
  const { PARSERS } = FORMATS.module;
  const parse = PARSERS.get(extension);
  if (!parse) {
    const known = [...PARSERS.keys()].join(", ");
    throw new Fault(`Cannot load "${source.file}": its name must end in one of ${known}`);
  }
  requireDecoded("The data", source);
  return parse(source);
}
