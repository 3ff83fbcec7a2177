import { Fault } from "../../base/fault.ts";
import type { SourceText } from "../../base/source_text.ts";
import { requireDecoded } from "../decoder.ts";
import { paths } from "../paths.ts";
import { parseCsv } from "./csv.ts";
import { parseJson } from "./json.ts";
import { parseToml } from "./toml.ts";
import { parseYaml } from "./yaml.ts";

const PARSERS = new Map<string, (source: SourceText) => unknown>([
  [".json", parseJson],
  [".yaml", parseYaml],
  [".yml", parseYaml],
  [".toml", parseToml],
  [".csv", parseCsv],
  [".tsv", parseCsv],
]);

/** The data in a file, read by its extension. */
export function parseData(source: SourceText): unknown {
  const parse = PARSERS.get(paths.extension(source.file));
  if (!parse) {
    const known = [...PARSERS.keys()].join(", ");
    throw new Fault(`Cannot load "${source.file}": its name must end in one of ${known}`);
  }
  requireDecoded("The data", source);
  return parse(source);
}
