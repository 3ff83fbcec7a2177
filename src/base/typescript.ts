/** Loads TypeScript's compiler. */
import type ts from "npm:typescript@6.0.3";
import { largeFile } from "./large_files.ts";

let loaded: typeof ts | undefined;

/**
 * Loads the compiler once. It is given no `process` and no `require`, so it needs no permission.
 */
export function loadTypeScript(): typeof ts {
  if (loaded) return loaded;
  const module = { exports: {} as typeof ts };
  // The compiler's source goes to `eval`. As the body of a function, its 9 MB would be copied
  // twice.
  const evaluate = new Function("module", "code", "process", "require", '"use strict"; eval(code)');
  evaluate(module, largeFile("typescript").content);
  return loaded = module.exports;
}
