/** Loads and layers the variables that `-D`, `--data` and `--merge` set. */
import { Fault } from "../base/fault.ts";
import { SourceText } from "../base/source_text.ts";
import { parseJson, readData, type Reading } from "../data/load.ts";
import type { ReadOptions } from "../data/reading.ts";
import { quoteShell } from "../engine/output/quoting.ts";
import type { FileReader, FileSystem } from "../files/file_system.ts";
import { type FoundFile, search } from "../files/search.ts";
import type { Definition } from "./options/definitions.ts";
import defer * as layers from "../data/layers.ts";
import defer * as values from "../data/values.ts";

/** Returns the variables that `definitions` set. Data files are loaded in the order given. */
export function variablesOf(
  definitions: readonly Definition[],
  files: FileSystem,
  stdin: FileReader,
  reading: Reading,
): Map<string, unknown> {
  const variables = new Map<string, unknown>();
  for (const definition of definitions) {
    const { kind, name, steps, value, merges } = definition;
    if (kind === "text" || kind === "json") {
      const replace = (old: unknown) => definedValue(definition, old, reading);
      const old = variables.get(name!);
      variables.set(
        name!,
        steps?.length ? layers.withKey(name!, old, steps, replace) : replace(old),
      );
      continue;
    }
    const options = { ...definition.options, mayBeEmpty: merges };
    const data = kind === "file"
      ? fromFile(search(files, "read", value, ["."]), reading, options)
      : piped(stdin, reading, options);
    // A layer that is empty, or all comments, changes nothing.
    if (merges && data === null && variables.has(name!)) continue;
    for (const [key, item] of name === undefined ? keysOf(data, value) : [[name, data] as const]) {
      variables.set(key, merges ? layers.merged(variables.get(key), item) : item);
    }
  }
  return variables;
}

/** The value that a `-D` puts in the place of `old`. */
function definedValue(
  { kind, target, value }: Definition,
  old: unknown,
  reading: Reading,
): unknown {
  if (kind === "json") return parseJson(new SourceText("<-D>", value), reading);
  if (old !== undefined) warnOfText(target!, value, old, reading);
  return value;
}

/**
 * Warns if `-D target=text` replaces a boolean or a number with text. That is likely a mistake,
 * since the text "false" counts as true.
 */
function warnOfText(target: string, text: string, old: unknown, reading: Reading): void {
  const isNumber = typeof old === "number" || typeof old === "bigint" ||
    old instanceof values.WholeFloat;
  if (!isNumber && typeof old !== "boolean") return;
  const kind = isNumber ? "a number" : "a boolean";
  const fits = (isNumber ? /^-?(?:0|[1-9]\d*)(?:\.\d+)?$/ : /^(?:true|false)$/).test(text);
  const quoted = JSON.stringify(text);
  const asJson = `${target}:=${fits ? text : "…"}`;
  const asText = quoteShell(`${target}:=${quoted}`);
  reading.warn(`${target} was ${kind}, and -D makes it the text ${quoted}`, {
    location: new SourceText("<-D>", `${target}=${text}`).locate(target.length + 1),
    hint: `for ${kind}, write -D ${asJson}; for text, -D ${asText}`,
  });
}

function fromFile(found: FoundFile, reading: Reading, options: ReadOptions): unknown {
  try {
    return readData(found, reading, options);
  } finally {
    found.reader.close();
  }
}

/** Reads data from standard input, which is JSON unless `--data-format` names another format. */
function piped(reader: FileReader, reading: Reading, options: ReadOptions): unknown {
  try {
    return readData({ path: "<STDIN>", reader }, reading, { format: "json", ...options });
  } catch (error) {
    if (options.format || !(error instanceof Fault)) throw error;
    const hint = "standard input is read as JSON, unless --data-format names another format";
    throw new Fault(error.message, { location: error.location, hint });
  }
}

function keysOf(data: unknown, path: string): [string, unknown][] {
  if (data === null) return [];
  if (Object.getPrototypeOf(data) === Object.prototype) return Object.entries(data as object);
  throw new Fault(`"${path}" holds no keys to make variables of`, {
    hint: `give it a name: --data NAME=${path}`,
  });
}
