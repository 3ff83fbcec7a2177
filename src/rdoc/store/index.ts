/** Reads and writes `cache.ri`, the index that lists all that a store holds. */
import { listOf, symbol, tableOf, textOf, type Value } from "./values.ts";

/** The tables of the index that give a list of names for each class. */
const INDEX_TABLES = [
  "ancestors",
  "attributes",
  "class_methods",
  "instance_methods",
] as const;

/** A store's index. */
export type Index = Record<typeof INDEX_TABLES[number], Map<string, string[]>> & {
  modules: Set<string>;
  pages: Set<string>;
  /** The title, the main page, and whatever else Ruby keeps there. */
  others: Map<string, Value>;
};

export function readIndex(value: Value | undefined): Index {
  const others = tableOf(value);
  const table = (key: string) =>
    new Map([...tableOf(others.get(key))].map(([name, list]) => [name, listOf(list).map(textOf)]));
  const names = (key: string) => new Set(listOf(others.get(key)).map(textOf));
  const tables = Object.fromEntries(INDEX_TABLES.map((key) => [key, table(key)]));
  return { ...tables, modules: names("modules"), pages: names("pages"), others } as Index;
}

export function writeIndex(index: Index): Value {
  const entries: [string, Value][] = [
    ["c_class_variables", new Map()],
    ["c_singleton_class_variables", new Map()],
    ["main", null],
    ["title", null],
    ...index.others,
    ["encoding", { kind: "bytes", name: "Encoding", data: "UTF-8" }],
    ...INDEX_TABLES.map((key): [string, Value] => [key, index[key]]),
    ["modules", [...index.modules].sort()],
    ["pages", [...index.pages].sort()],
  ];
  return new Map([...new Map(entries)].map(([key, value]) => [symbol(key), value]));
}
