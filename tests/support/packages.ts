import { join } from "node:path";
import { readTree, ROOT } from "./cli.ts";

/** The text of each file in src/, by its path from there. */
export function readSources(): Map<string, string> {
  const tree = Object.entries(readTree(join(ROOT, "src")));
  return new Map(tree.map(([path, bytes]) => [path, new TextDecoder().decode(bytes)]));
}

/** The specifier of every file that the program loads from a package. */
export function declaredPackages(): string[] {
  const all = [...readSources().values()].join();
  const found = all.matchAll(/\bnew (?:Library|Wasm|PackageText)\(\s*"(npm:[^"]+)"/g);
  return [...new Set([...found].map(([, specifier]) => specifier!))];
}

export function isRuby(specifier: string): boolean {
  return specifier.includes("wasm-wasi");
}

/** Whether a JavaScript template may need it, and not only Ruby or a feature of the command. */
export function isForLibrary(specifier: string): boolean {
  return !isRuby(specifier) && !/^npm:(?:vscode-|@types\/|diff@)/.test(specifier);
}
