/** Rewrites the code of a module or a CommonJS file into a function that V8 can run. */
import { Edits } from "../compiled/edits.ts";
import type { Scripts } from "../compiled/scripts.ts";
import {
  cellParameter,
  EVAL_PARAMETER,
  markedAccessor,
  MARKUP_PARAMETER,
  MODULE_PARAMETER,
} from "../generated_names.ts";
import type { AnyNode, Identifier } from "npm:acorn@8.19.0";
import { children, declaredNames, type Reference, survey } from "../parser/references.ts";
import { accessorFor, directEval, redirectImports } from "../parser/rewrite.ts";
import { markupWrappers } from "../parser/markup_wrappers.ts";
import { closeAll, openAll } from "../parser/wrappers.ts";
import { type Compiled, globalScope, isRealGlobal } from "./globals.ts";
import type { ParsedFile } from "./parse_file.ts";

export interface CompileOptions {
  readonly scripts: Scripts;
  readonly autoEscape: boolean;
  /**
   * Whether the code is a package's. Such code does not see the environment, and its errors are
   * reported at its caller.
   */
  readonly isPackage: boolean;
  /**
   * Whether the code has types. An imported name that is never used as a value may then be a
   * type's.
   */
  readonly typed: boolean;
}

/**
 * Makes a file's imported and free names go through cells, and leaves all other names as they are.
 */
export class ModuleRewriter {
  readonly edits = new Edits();
  readonly found: ReturnType<typeof survey>;
  readonly #own: Set<string>;
  readonly #cells = new Set<string>();
  readonly #globals = new Set<string>();

  /** `parameters` are given for CommonJS, whose code need not be in strict mode. */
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

  /** Rewrites the names. Returns those of `importedNames` that the code uses. */
  rewrite(importedNames: ReadonlySet<string>, rewriteStatements?: () => void): string[] {
    const { edits, found: { references, imports }, file: { tree, text }, options } = this;
    const imported = new Set<string>();
    const accesses = new Map<Identifier, string>();
    for (const reference of references) {
      const { node, parent, shorthand } = reference;
      const isImport = importedNames.has(node.name) && text[node.start] !== "@";
      if (isImport) imported.add(node.name);
      const accessor = accessorFor(node, parent);
      if (reference.locals && !options.isPackage) {
        // The names that stand for `export … from` have a space, and no code can spell them.
        const imports = [...importedNames].filter((name) => !name.includes(" "));
        for (const name of imports) imported.add(name);
        edits.replace(node, this.#eval(reference.locals, imports));
        continue;
      }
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
    closeAll(wrappers, edits);
    rewriteStatements?.();
    openAll(wrappers, edits);
    if (text.startsWith("#!")) edits.replace({ start: 0, end: 2 }, "//");
    redirectImports(imports, edits);
    return [...imported];
  }

  /** Compiles the rewritten code as the body of the function that `head` starts. */
  finish(head: string): Compiled {
    const { edits, file: { text, code }, options: { scripts, isPackage } } = this;
    const cells = [...this.#cells];
    const parameters = [
      MARKUP_PARAMETER,
      MODULE_PARAMETER,
      EVAL_PARAMETER,
      ...cells.map(cellParameter),
    ];
    const [opening, closing] = globalScope(parameters);
    const before = `${opening}${head}\n`;
    const body = edits.apply(text);
    const start = before.length;
    const segment = { start, end: start + body.length, edits, text, shift: 0, locate: code.locate };
    const bind = scripts.evaluate<Compiled["bind"]>(
      `${before}${body}\n}${closing}`,
      isPackage ? [] : [segment],
      true,
    );
    return { bind, cells, globals: [...this.#globals] };
  }

  #eval(locals: readonly string[], imports: readonly string[]): string {
    const isImport = (name: string) => imports.includes(name) && !locals.includes(name);
    return directEval(
      new Set([...locals, ...this.#own, ...imports]),
      (name) => isImport(name) ? `${cellParameter(name)}.value` : name,
    );
  }

  /**
   * The code by which a name that is not imported reaches the environment, or `undefined` if it
   * does not.
   */
  #cell({ node, parent }: Reference, accessor: string): string | undefined {
    if (this.file.text[node.start] === "@") {
      const name = `@${node.name.slice(1)}`;
      this.#cells.add(name);
      return `${cellParameter(name)}.${markedAccessor(accessor)}`;
    }
    const { name } = node;
    if (this.#own.has(name) || this.options.isPackage) return;
    if (!isRealGlobal(name)) {
      this.#cells.add(name);
      return `${cellParameter(name)}.${accessor}`;
    }
    if (!isAssigned(node, parent)) return void this.#globals.add(name);
    this.#cells.add("globalThis");
    return `${cellParameter("globalThis")}.value.${name}`;
  }

  /**
   * Counts more names as the file's own. Code that is not in strict mode may make a global by
   * assigning to it, and may call a function outside the block that declares it.
   */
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
