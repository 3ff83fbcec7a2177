/** Rewrites a macro's code so that each of its variables is reached through a cell. */
import type { AnyNode, Identifier, VariableDeclaration } from "npm:acorn@8.19.0";
import type { Use } from "../../language.ts";
import { Edits } from "../compiled/edits.ts";
import {
  cellParameter,
  EVAL_PARAMETER,
  markedAccessor,
  MODULE_PARAMETER,
} from "../generated_names.ts";
import { checkWrappers, withChecks } from "./check_wrappers.ts";
import type { Parsed } from "./parse.ts";
import { bindings, declaredNames, type Reference, survey } from "./references.ts";
import { CONSTANTS } from "../words.ts";
import type { Translation } from "../compiled/translation.ts";
import { closeAll, hasEffect, openAll, type Wrapper } from "./wrappers.ts";
import { markupWrappers } from "./markup_wrappers.ts";

type Rewritten = Pick<
  Translation,
  | "names"
  | "declared"
  | "prelude"
  | "body"
  | "edits"
  | "awaits"
  | "needsContext"
  | "idle"
  | "makesFunctions"
  | "callsEval"
>;

/**
 * Makes code the body of a function that takes a cell for each variable. The function returns the
 * last statement's value. Code that awaits does so only if its `use` needs the value.
 */
export function rewrite(parsed: Parsed, use: Use, keepsMarkup: boolean): Rewritten {
  return new MacroRewriter(parsed).run(use, keepsMarkup);
}

class MacroRewriter {
  readonly #edits = new Edits();
  readonly #names = new Set<string>();
  readonly #declared = new Set<string>();
  /** The identifiers that a top-level `let` or `const` binds, and which of the two it is. */
  readonly #declaring = new Map<Identifier, string>();
  #prelude = "";

  constructor(readonly parsed: Parsed) {}

  run(use: Use, keepsMarkup: boolean): Rewritten {
    const { tree, text } = this.parsed;
    const { references, hoisted, imports, statements, awaits, makesFunctions } = survey(tree, text);
    const free = new Set<AnyNode>(references.map(({ node }) => node));
    const read = (node: Identifier) => free.has(node) ? this.#access(node, "value") : node.name;
    const wantsValue = use !== "effect";
    const checks = use === "value" ? checkWrappers(tree, text) : [];
    const wrappers = [
      ...wantsValue ? [] : statements.flatMap((node) => this.#discarding(node, free)),
      ...keepsMarkup ? withChecks(markupWrappers(tree, text, read), checks) : checks,
    ];
    closeAll(wrappers, this.#edits);
    if (text.startsWith("#!")) this.#edits.replace({ start: 0, end: 2 }, "//");
    for (const { node, parent } of hoisted) this.#hoist(node, parent);
    for (const statement of tree.body) this.#statement(statement);
    if (wantsValue || !awaits) this.#returnLast(tree.body);
    openAll(wrappers, this.#edits);
    for (const reference of references) this.#reference(reference);
    redirectImports(imports, this.#edits);
    return {
      names: [...this.#names],
      declared: [...this.#declared],
      prelude: this.#prelude,
      body: this.#edits.apply(text),
      edits: this.#edits,
      awaits,
      makesFunctions,
      callsEval: references.some(({ locals }) => locals),
      needsContext: imports.length > 0,
      idle: tree.body.length === 1 && tree.body[0]!.type === "ExpressionStatement" &&
        !hasEffect(tree),
    };
  }

  /**
   * Wraps a call that is a statement by itself, so that its cell can warn if a defined block's text
   * is thrown away.
   */
  #discarding(node: AnyNode, free: ReadonlySet<AnyNode>): Wrapper[] {
    const call = node.type === "AwaitExpression" ? node.argument : node;
    if (call.type !== "CallExpression" || call.callee.type !== "Identifier") return [];
    const { name, start } = call.callee;
    if (!free.has(call.callee) || this.parsed.text[start] === "@" || CONSTANTS.has(name)) return [];
    return [{ start: node.start, end: node.end, open: ` ${this.#cell(name)}.discard(` }];
  }

  /** The code that reads or sets a name. `accessor` is for a plain name; `@name` has its own. */
  #access({ name, start }: Identifier, accessor: string): string {
    if (this.parsed.text[start] === "@") {
      return `${this.#cell(`@${name.slice(1)}`)}.${markedAccessor(accessor)}`;
    }
    return `${this.#cell(name)}.${accessor}`;
  }

  #cell(name: string): string {
    this.#names.add(name);
    return cellParameter(name);
  }

  #declare(name: string): string {
    this.#declared.add(name);
    return this.#cell(name);
  }

  #statement(node: AnyNode): void {
    switch (node.type) {
      case "VariableDeclaration":
        if (node.kind !== "let" && node.kind !== "const") return;
        for (const { id, init } of node.declarations) {
          for (const binding of bindings(id)) {
            this.#declare(binding.name);
            this.#declaring.set(binding, node.kind);
          }
          if (!init) this.#edits.insert(id.end, " = undefined");
        }
        return this.#assignInstead(node);
      case "FunctionDeclaration":
        this.#prelude += `${this.#declare(node.id!.name)}.let = ${node.id!.name};`;
        return;
      case "ClassDeclaration":
        this.#edits.insert(node.start, `${this.#declare(node.id!.name)}.let = `);
        return this.#edits.insert(node.end, ";");
      case "ExportNamedDeclaration":
        if (!node.declaration) return this.#edits.replace(node, ";");
        this.#edits.replace({ start: node.start, end: node.declaration.start }, ";");
        return this.#statement(node.declaration);
      case "ExportDefaultDeclaration": {
        const named = declaredNames(node.declaration).length > 0;
        const instead = named ? ";" : `${this.#declare("default")}.let =`;
        this.#edits.replace(exportDefault(node, this.parsed.text), instead);
        return named ? this.#statement(node.declaration) : this.#edits.insert(node.end, ";");
      }
      case "ImportDeclaration":
      case "ExportAllDeclaration":
        return this.#edits.replace(node, ";");
    }
  }

  #hoist(node: VariableDeclaration, parent: AnyNode): void {
    for (const name of declaredNames(node)) this.#prelude += `${this.#declare(name)}.hoist();`;
    const headsLoop = parent.type.startsWith("For") && "body" in parent && parent.body !== node;
    if (headsLoop) this.#edits.replace({ start: node.start, end: node.start + 3 }, "");
    else this.#assignInstead(node);
  }

  /** `const {a} = b, c = 1` becomes `void ({a} = b, c = 1);`. */
  #assignInstead(node: VariableDeclaration): void {
    this.#edits.replace({ start: node.start, end: node.start + node.kind.length }, "void (");
    this.#closeParenthesis(node);
  }

  #closeParenthesis({ end }: AnyNode): void {
    if (this.parsed.text[end - 1] === ";") this.#edits.insert(end - 1, ")");
    else this.#edits.insert(end, ");");
  }

  #returnLast(statements: readonly (AnyNode | null | undefined)[]): void {
    const last = statements.findLast((node) => node?.type !== "EmptyStatement");
    switch (last?.type) {
      case "ExpressionStatement":
        this.#edits.insert(last.start, "return (");
        return this.#closeParenthesis(last);
      case "BlockStatement":
        return this.#returnLast(last.body);
      case "IfStatement":
        this.#returnLast([last.consequent]);
        return this.#returnLast([last.alternate]);
      case "SwitchStatement":
        for (const [index, { consequent }] of last.cases.entries()) {
          const end = consequent.at(-1);
          if (end?.type === "BreakStatement" && !end.label) {
            this.#returnLast(consequent.slice(0, -1));
          } else if (index === last.cases.length - 1) this.#returnLast(consequent);
        }
        return;
      case "TryStatement":
        this.#returnLast([last.block]);
        return this.#returnLast([last.handler?.body]);
    }
  }

  #reference({ node, parent, shorthand, locals }: Reference): void {
    if (locals) return this.#edits.replace(node, directEval(locals));
    const marked = this.parsed.text[node.start] === "@";
    const name = marked ? node.name.slice(1) : node.name;
    if (!marked && CONSTANTS.has(name)) return;
    const declaring = this.#declaring.get(node);
    const access = declaring
      ? `${this.#cell(marked ? `@${name}` : name)}.${declaring}`
      : this.#access(node, accessorFor(node, parent));
    this.#edits.replace(node, `${shorthand ? `${name}: ` : ""}${access}`);
  }
}

/**
 * The span of the words `export default`. It is searched for, because parentheses round the
 * expression are not part of its node.
 */
export function exportDefault({ start }: AnyNode, text: string): { start: number; end: number } {
  const keywords = /export\b[^]*?\bdefault/y;
  keywords.lastIndex = start;
  keywords.test(text);
  return { start, end: keywords.lastIndex };
}

/** Rewrites `import()` and `import.meta`, so that they refer to the code's own file. */
export function redirectImports(imports: readonly AnyNode[], edits: Edits): void {
  for (const { type, start, end } of imports) {
    if (type === "MetaProperty") edits.replace({ start, end }, `${MODULE_PARAMETER}.meta`);
    else edits.replace({ start, end: start + 6 }, `${MODULE_PARAMETER}.import`);
  }
}

/**
 * Returns the code that replaces the word `eval` in a direct call; see `locals.ts`. `access`
 * returns the code that reads or sets a name.
 */
export function directEval(names: Iterable<string>, access = (name: string) => name): string {
  const locals = [...names].map((name) => {
    const write = name === "arguments" ? "" : `${access(name)} = ${EVAL_PARAMETER}`;
    return `["${name}", () => ${access(name)}, (${EVAL_PARAMETER}) => { ${write} }]`;
  });
  return `${EVAL_PARAMETER}([${locals}])`;
}

export function accessorFor(node: Identifier, parent: AnyNode): string {
  if (parent.type === "UnaryExpression" && parent.operator === "typeof") return "peek";
  const called = parent.type === "CallExpression" && parent.callee === node ||
    parent.type === "TaggedTemplateExpression" && parent.tag === node;
  return called ? "get()" : "value";
}
