import { join } from "node:path";
import { readTree, ROOT } from "./cli.ts";

/** The text of each file in src/, by its path from there. */
export function readSources(): Map<string, string> {
  const tree = Object.entries(readTree(join(ROOT, "src")));
  return new Map(tree.map(([path, bytes]) => [path, new TextDecoder().decode(bytes)]));
}
