/**
 * A module becomes one function. Its top-level names are that function's own, and globals are left
 * as they are, so V8 runs it as it would the module. Only imports and free names are rewritten.
 */
import { Edits } from "../compiled/edits.ts";
import type { Scripts } from "../compiled/scripts.ts";
import {
  cellParameter,
  markedAccessor,
  MARKUP_PARAMETER,
  MODULE_PARAMETER,
} from "../generated_names.ts";
import type { AnyNode, Identifier } from "../libraries.ts";
import { type Linkage, linkageOf } from "../parser/linkage.ts";
import { children, declaredNames, type Reference, survey } from "../parser/references.ts";
import { accessorFor, exportDefault, redirectImports } from "../parser/rewrite.ts";
import { markupWrappers } from "../parser/wrappers.ts";
import { type Compiled, isRealGlobal } from "./globals.ts";
import { located } from "./module.ts";
import type { ParsedFile } from "./parse_file.ts";

const LINK = `${MODULE_PARAMETER}Link`;
const DEFAULT = `${MODULE_PARAMETER}Default`;

export const COMMONJS_NAMES = ["exports", "require", "module", "__filename", "__dirname"];

export interface CompileOptions {
  readonly scripts: Scripts;
  readonly autoEscape: boolean;
  /** The code is a package's: it knows nothing of the environment, and errors are its caller's. */
  readonly isPackage: boolean;
  /** An imported name that is never used as a value may be a type's. */
  readonly typed: boolean;
}

/**
 * Its function is a generator. The first step hands the bindings of `offered` to a callback, and
 * takes those of `imported` from it. The second step runs the module.
 */
export interface CompiledModule extends Compiled {
  readonly linkage: Linkage;
  readonly offered: readonly string[];
  readonly imported: readonly string[];
  /** A failure of the request at `offset`, with its place. */
  blame(error: unknown, offset: number): unknown;
}

export function compileModule(file: ParsedFile, options: CompileOptions): CompiledModule {
  const { tree, text, code } = file;
  const rewriter = new Rewriter(file, options);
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
  const taken = new Set(linkage.requests.flatMap(({ bindings }) => bindings.map((b) => b.local)));
  const offered = [...new Set(linkage.exports.map(({ local }) => local))]
    .filter((name) => !taken.has(name));

  let prelude = "";
  const imported = rewriter.rewrite(taken, () => {
    for (const node of tree.body) prelude += unexport(node, text, edits);
  });
  // A class gives each binding a shape of its own, so V8 inlines the access.
  const bindings = offered.map((name) => name === "default" ? DEFAULT : name).map((name) =>
    `new class { get value() { return ${name}; } get() { return ${name}; } ` +
    `set value(_) { ${LINK}.refuse(); } }`
  );
  const head = `${found.awaits ? "async " : ""}function* (${LINK}) { "use strict"; ${prelude}` +
    `const [${imported.map(cellParameter)}] = ${LINK}.exchange([${bindings}]); yield;`;
  const blame = (error: unknown, offset: number) =>
    located(error, options.scripts, () => code.locate(offset));
  return { ...rewriter.finish(head), linkage, offered, imported, blame };
}

/** Its function takes {@link COMMONJS_NAMES}. */
export function compileCommonJs(file: ParsedFile, options: CompileOptions): Compiled {
  const rewriter = new Rewriter(file, options, COMMONJS_NAMES);
  rewriter.rewrite(new Set());
  return rewriter.finish(`function (${COMMONJS_NAMES}) {`);
}

/** Leaves only the declaration of an `import` or `export`. Gives code to run before the module. */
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

class Rewriter {
  readonly edits = new Edits();
  readonly found: ReturnType<typeof survey>;
  readonly #own: Set<string>;
  readonly #cells = new Set<string>();
  readonly #globals = new Set<string>();

  /** `parameters` are those of CommonJS, whose code need not be strict. */
  constructor(
    readonly file: ParsedFile,
    readonly options: CompileOptions,
    readonly parameters?: string[],
  ) {
    this.found = survey(file.tree, file.text);
    const declarations = [
      ...file.tree.body.map((node) => "declaration" in node && node.declaration || node),
      ...this.found.hoisted.map(({ node }) => node),
    ];
    this.#own = new Set([...declarations.flatMap(declaredNames), ...parameters ?? []]);
    if (parameters) this.#keepSloppyNames();
  }

  /** Gives those of `taken`, the imported names, that the code uses. */
  rewrite(taken: ReadonlySet<string>, rewriteStatements?: () => void): string[] {
    const { edits, found: { references, imports }, file: { tree, text }, options } = this;
    const imported = new Set<string>();
    const accesses = new Map<Identifier, string>();
    for (const reference of references) {
      const { node, parent, shorthand } = reference;
      const isImport = taken.has(node.name) && text[node.start] !== "@";
      if (isImport) imported.add(node.name);
      const accessor = accessorFor(node, parent);
      const access = isImport
        ? `${cellParameter(node.name)}.${accessor === "peek" ? "value" : accessor}`
        : this.#cell(reference, accessor);
      if (access === undefined) continue;
      accesses.set(node, access);
      const key = text.slice(node.start, node.end).replace("@", "");
      edits.replace(node, shorthand ? `${key}: ${access}` : access);
    }
    const wrappers = options.autoEscape && !options.isPackage
      ? markupWrappers(tree, text, (node) => accesses.get(node) ?? node.name)
      : [];
    // What closes an expression comes before what closes its statement, and what opens it, after.
    for (const { end } of wrappers) if (end !== undefined) edits.insert(end, ")");
    rewriteStatements?.();
    for (const { start, open, operator } of wrappers) {
      edits.insert(start, open);
      if (operator) edits.replace(operator, operator.text);
    }
    if (text.startsWith("#!")) edits.replace({ start: 0, end: 2 }, "//");
    redirectImports(imports, edits);
    return [...imported];
  }

  /** `head` starts the function whose body the code is. */
  finish(head: string): Compiled {
    const { edits, file: { text, code }, options: { scripts, isPackage } } = this;
    const cells = [...this.#cells];
    const before = `((${[
      MARKUP_PARAMETER,
      MODULE_PARAMETER,
      ...cells.map(cellParameter),
    ]}) => (${head}\n`;
    const body = edits.apply(text);
    const start = before.length;
    const segment = { start, end: start + body.length, edits, text, shift: 0, locate: code.locate };
    const bind = scripts.evaluate<Compiled["bind"]>(
      `${before}${body}\n}))`,
      isPackage ? [] : [segment],
      true,
    );
    return { bind, cells, globals: [...this.#globals] };
  }

  /** How a name that is not imported reaches the environment, if it does. */
  #cell({ node, parent }: Reference, accessor: string): string | undefined {
    if (this.file.text[node.start] === "@") {
      const name = `@${node.name.slice(1)}`;
      this.#cells.add(name);
      return `${cellParameter(name)}.${markedAccessor(accessor)}`;
    }
    const { name } = node;
    if (this.#own.has(name) || this.options.isPackage) return;
    if (isRealGlobal(name) && !isAssigned(node, parent)) return void this.#globals.add(name);
    this.#cells.add(name);
    return `${cellParameter(name)}.${accessor}`;
  }

  /** Code that is not strict may make a global by assigning to it, and call what a block declares. */
  #keepSloppyNames(): void {
    for (const { node, parent } of this.found.references) {
      if (isAssigned(node, parent)) this.#own.add(node.name);
    }
    const visit = (node: AnyNode): void => {
      if (node.type === "FunctionDeclaration" && node.id) this.#own.add(node.id.name);
      children(node).forEach(visit);
    };
    visit(this.file.tree);
    this.#own.add("arguments");
  }
}

function isAssigned(node: Identifier, parent: AnyNode): boolean {
  return parent.type === "UpdateExpression" ||
    /^(?:AssignmentExpression|For(?:In|Of)Statement)$/.test(parent.type) &&
      (parent as { left: AnyNode }).left === node;
}
