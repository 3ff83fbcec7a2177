import { Fault } from "../base/fault.ts";
import { SourceText } from "../base/source_text.ts";
import { loadData, type Reading } from "../data/load.ts";
import { parseData } from "../data/parse_data.ts";
import type { FileReader, FileSystem } from "../files/file_system.ts";
import { search } from "../files/search.ts";
import type { Definition } from "./options/definitions.ts";

/** The variables that the command line sets. */
export function variablesOf(
  definitions: readonly Definition[],
  files: FileSystem,
  _stdin: FileReader,
  reading: Reading,
): Map<string, unknown> {
  return new Map(definitions.flatMap(({ kind, name, value }): [string, unknown][] => {
    if (kind === "text") return [[name!, value]];
    if (kind === "json") return [[name!, parseArgument(value)]];
    const data = loadData(search(files, "read", value, ["."]), reading);
    if (name !== undefined) return [[name, data]];
    if (typeof data === "object" && !Array.isArray(data)) return Object.entries(data ?? {});
    throw new Fault(`"${value}" holds no keys to make variables of`, {
      hint: `give it a name: --data NAME=${value}`,
    });
  }));
}

/** Without an object or a long number in it, JSON needs no library to be read exactly. */
function parseArgument(json: string): unknown {
  return /\{|\d{16}/.test(json)
    ? parseData(new SourceText("<-D>", json), ".json")
    : JSON.parse(json);
}
