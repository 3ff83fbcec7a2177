/**
 * Compiles a module to one function. The module's top-level names become locals of that function,
 * and globals are left as they are, so V8 runs it as it would the module. Only imports and free
 * names are rewritten.
 */
import type { Edits } from "../compiled/edits.ts";
import { cellParameter, MODULE_PARAMETER } from "../generated_names.ts";
import type { AnyNode } from "npm:acorn@8.19.0";
import { type Linkage, linkageOf } from "../parser/linkage.ts";
import { declaredNames } from "../parser/references.ts";
import { exportDefault } from "../parser/rewrite.ts";
import type { Compiled } from "./globals.ts";
import { located } from "./module.ts";
import type { ParsedFile } from "./parse_file.ts";
import { type CompileOptions, ModuleRewriter } from "./rewriter.ts";

const LINK = `${MODULE_PARAMETER}Link`;
const DEFAULT = `${MODULE_PARAMETER}Default`;

export const COMMONJS_NAMES = ["exports", "require", "module", "__filename", "__dirname"];

/**
 * A compiled ES module. Its function is a generator, which hands the bindings of `offered` to a
 * callback and gets those of `imported` back. The generator then runs the module, if need be after
 * a pause.
 */
export interface CompiledModule extends Compiled {
  readonly linkage: Linkage;
  readonly offered: readonly string[];
  readonly imported: readonly string[];
  /** Gives a failure the position of the `import` at `offset`. */
  blame(error: unknown, offset: number): unknown;
}

export function compileModule(file: ParsedFile, options: CompileOptions): CompiledModule {
  const { tree, text, code } = file;
  const rewriter = new ModuleRewriter(file, options);
  const { edits, found } = rewriter;
  const typed = options.typed || file.typed;
  const used = new Set(
    !typed ? [] : [
      ...found.references.map(({ node }) => node.name),
      ...linkageOf(file, () => false)?.exports.map(({ local }) => local) ?? [],
    ],
  );
  const linkage = linkageOf(file, (name) => typed && !used.has(name)) ??
    { requests: [], exports: [] };
  const importedNames = new Set(
    linkage.requests.flatMap(({ bindings }) => bindings.map((b) => b.local)),
  );
  const offered = [...new Set(linkage.exports.map(({ local }) => local))]
    .filter((name) => !importedNames.has(name));

  let prelude = "";
  const imported = rewriter.rewrite(importedNames, () => {
    for (const node of tree.body) prelude += unexport(node, text, edits);
  });
  // Each binding gets a class of its own, so that V8 can inline the access.
  const bindings = offered.map((name) => name === "default" ? DEFAULT : name).map((name) =>
    `new class { get value() { return ${name}; } get() { return ${name}; } ` +
    `set value(_) { ${LINK}.refuse(); } }`
  );
  const head = `${found.awaits ? "async " : ""}function* (${LINK}) { "use strict"; ${prelude}` +
    `const [${imported.map(cellParameter)}] = ${LINK}.exchange([${bindings}]); ` +
    `if (${LINK}.pauses) yield;`;
  const blame = (error: unknown, offset: number) =>
    located(error, options.scripts, () => code.locate(offset));
  return { ...rewriter.finish(head), linkage, offered, imported, blame };
}

/** Compiles a CommonJS file to a function whose parameters are {@link COMMONJS_NAMES}. */
export function compileCommonJs(file: ParsedFile, options: CompileOptions): Compiled {
  const rewriter = new ModuleRewriter(file, options, COMMONJS_NAMES);
  rewriter.rewrite(new Set());
  return rewriter.finish(`function (${COMMONJS_NAMES}) {`);
}

/**
 * Removes the `import` or `export` syntax from a statement, and leaves what it declares. Returns
 * code that must run before the module.
 */
function unexport(node: AnyNode, text: string, edits: Edits): string {
  if (node.type === "ExportNamedDeclaration" && node.declaration) {
    edits.replace({ start: node.start, end: node.declaration.start }, ";");
  } else if (node.type === "ExportDefaultDeclaration") {
    const { declaration } = node;
    if (declaredNames(declaration).length > 0) edits.replace(exportDefault(node, text), ";");
    else if (declaration.type === "FunctionDeclaration") {
      const keywords = /(?:async)?(?:\/\*[^]*?\*\/|\/\/.*|[^(])*/y;
      keywords.lastIndex = declaration.start;
      keywords.test(text);
      edits.replace(exportDefault(node, text), ";");
      edits.insert(keywords.lastIndex, ` ${DEFAULT}`);
      return `${LINK}.nameDefault(${DEFAULT});`;
    } else {
      // As a property's value, a function or a class gets the name "default".
      edits.replace(exportDefault(node, text), `;const ${DEFAULT} = { default:`);
      edits.insert(text[node.end - 1] === ";" ? node.end - 1 : node.end, " }.default;");
    }
  } else if (/^(?:Import|Export)/.test(node.type)) edits.replace(node, ";");
  return "";
}
