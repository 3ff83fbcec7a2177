import type { Toml } from "./libraries.ts";
import { TOML } from "./libraries.ts";
import type { SourceText } from "../base/source_text.ts";
import { badData, plainData } from "./values.ts";

type Table = Map<string, unknown>;

/** Dates and times stay the text that was typed: a `Date` would lose their zone and precision. */
export function parseToml(source: SourceText): unknown {
  const { parseTOML, ParseError } = TOML.module;
  const root: Table = new Map();
  try {
    for (const node of parseTOML(source.text).body[0].body) {
      if (node.type === "TOMLKeyValue") add(root, [node]);
      else add(tableAt(root, node.resolvedKey), node.body);
    }
  } catch (error) {
    throw error instanceof ParseError ? badData(source, error.index, error.message) : error;
  }
  return plainData(root);
}

/** The table at `path`, made if need be. A number in the path is an index in an array of tables. */
function tableAt(root: Table, path: readonly (string | number)[]): Table {
  let at: unknown = root;
  for (const [index, step] of path.entries()) {
    const fresh = typeof path[index + 1] === "number" ? [] : new Map();
    if (Array.isArray(at)) at = at[step as number] ??= fresh;
    else if (at instanceof Map) at = at.get(step) ?? at.set(step, fresh).get(step);
  }
  return at as Table;
}

function add(table: Table, pairs: readonly Toml.TOMLKeyValue[]): Table {
  for (const { key, value } of pairs) {
    const path = key.keys.map((part) => part.type === "TOMLBare" ? part.name : part.value);
    tableAt(table, path.slice(0, -1)).set(path.at(-1)!, valueOf(value));
  }
  return table;
}

function valueOf(node: Toml.TOMLContentNode): unknown {
  if (node.type === "TOMLArray") return node.elements.map(valueOf);
  if (node.type === "TOMLInlineTable") return add(new Map(), node.body);
  if (node.kind === "integer") return node.bigint;
  return "datetime" in node ? node.datetime : node.value;
}
