/** Gathers the public types of an entry point, with their doc comments, into one file. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { dts } from "npm:rollup-plugin-dts@6.5.1";
import { rollup } from "npm:rollup@4.71.1";
import ts from "npm:typescript@6.0.3";
import { ROOT } from "./places.ts";

const compilerOptions: ts.CompilerOptions = {
  target: ts.ScriptTarget.ESNext,
  module: ts.ModuleKind.ESNext,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
  allowImportingTsExtensions: true,
  strict: true,
  types: [],
  // `deno check` has checked the types already, with Deno's globals.
  noEmitOnError: false,
};

export async function declarationsOf(entry: string): Promise<string> {
  const path = join(ROOT, entry);
  await using built = await rollup({
    input: path,
    external: /^(?:npm|node):/,
    treeshake: { moduleSideEffects: false },
    plugins: [dts({ compilerOptions })],
  });
  const { output: [{ code }] } = await built.generate({ format: "es" });
  const [moduleComment] = /^\/\*\*.*?@module\s+\*\/\n/s.exec(readFileSync(path, "utf8"))!;
  return `${moduleComment}\n${code}`;
}
