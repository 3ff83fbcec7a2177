/** Loads TypeScript's compiler. */
import type ts from "npm:typescript@6.0.3";
import { largeFile } from "./large_files.ts";

let loaded: typeof ts | undefined;

/** The compiler is given no `process` and no `require`, so it needs no permission. */
export function loadTypeScript(): typeof ts {
  if (loaded) return loaded;
  const module = { exports: {} as typeof ts };
  new Function("module", "process", "require", largeFile("typescript").content)(module);
  return loaded = module.exports;
}
