import type { SourceText } from "../base/source_text.ts";
import { parseCsv } from "./csv.ts";
import { parseJson } from "./json.ts";
import { parseToml } from "./toml.ts";
import { parseYaml } from "./yaml.ts";

/** By extension. */
export const PARSERS: ReadonlyMap<string, (source: SourceText) => unknown> = new Map([
  [".json", parseJson],
  [".yaml", parseYaml],
  [".yml", parseYaml],
  [".toml", parseToml],
  [".csv", parseCsv],
  [".tsv", parseCsv],
]);
