/** Finds the free names in a syntax tree, and the other facts that rewriting it needs. */
import type { AnyNode, Identifier, Pattern, Program, VariableDeclaration } from "npm:acorn@8.19.0";

/** A use of a name that the code does not bind itself, or binds only at its top level. */
export interface Reference {
  readonly node: Identifier;
  readonly parent: AnyNode;
  /** Whether the name is both key and value, as in `{ x }`. */
  readonly shorthand: boolean;
  /** For the `eval` of a direct call, the names that the code binds round it. */
  readonly locals?: readonly string[];
}

export interface Survey {
  readonly references: Reference[];
  /** The `var` declarations outside functions, each with the node that holds it. */
  readonly hoisted: { node: VariableDeclaration; parent: AnyNode }[];
  /** Each `import(…)` and `import.meta`. */
  readonly imports: AnyNode[];
  /** The expressions that are statements, outside functions. */
  readonly statements: AnyNode[];
  /** Whether the code awaits outside functions. */
  awaits: boolean;
  /** Whether the code has a function or a class, which may run after the rest has ended. */
  makesFunctions: boolean;
}

/** Walks a program, and keeps track of which names are bound where. */
export function survey(program: Program, text: string): Survey {
  const found: Survey = {
    references: [],
    hoisted: [],
    imports: [],
    statements: [],
    awaits: false,
    makesFunctions: false,
  };
  const scopes: Set<string>[] = [];
  const shorthands = new Set<AnyNode>();
  let functions = 0;

  function within(names: string[], nodes: (AnyNode | null | undefined)[], parent: AnyNode): void {
    scopes.push(new Set(names));
    for (const node of nodes) if (node) visit(node, parent);
    scopes.pop();
  }

  function visit(node: AnyNode, parent: AnyNode): void {
    switch (node.type) {
      case "Identifier":
        if (text[node.start] === "@" || !scopes.some((scope) => scope.has(node.name))) {
          const isEval = node.name === "eval" && parent.type === "CallExpression" &&
            parent.callee === node;
          const locals = isEval ? [...new Set(scopes.flatMap((scope) => [...scope]))] : undefined;
          found.references.push({ node, parent, shorthand: shorthands.has(node), locals });
        }
        return;
      case "FunctionDeclaration":
      case "FunctionExpression":
      case "ArrowFunctionExpression": {
        const own = node.type === "FunctionExpression" && node.id ? [node.id.name] : [];
        if (node.type !== "ArrowFunctionExpression") own.push("arguments");
        found.makesFunctions = true;
        functions++;
        scopes.push(new Set([...own, ...node.params.flatMap(boundNames)]));
        for (const param of node.params) visit(param, node);
        within(varNames(node.body), [node.body], node);
        scopes.pop();
        functions--;
        return;
      }
      case "ClassDeclaration":
      case "ClassExpression":
        found.makesFunctions = true;
        return within(node.id ? [node.id.name] : [], [node.superClass, node.body], node);
      case "StaticBlock":
        functions++;
        within([...lexicalNames(node.body), ...node.body.flatMap(varNames)], node.body, node);
        functions--;
        return;
      case "BlockStatement":
        return within(lexicalNames(node.body), node.body, node);
      case "SwitchStatement":
        visit(node.discriminant, node);
        return within(lexicalNames(node.cases.flatMap((c) => c.consequent)), node.cases, node);
      case "CatchClause":
        return within(node.param ? boundNames(node.param) : [], children(node), node);
      case "ForStatement":
      case "ForInStatement":
      case "ForOfStatement": {
        if (node.type === "ForOfStatement" && node.await && functions === 0) found.awaits = true;
        const head = node.type === "ForStatement" ? node.init : node.left;
        return within(head ? lexicalNames([head]) : [], children(node), node);
      }
      case "Property":
        if (node.shorthand) {
          const value = node.value as AnyNode;
          shorthands.add(value.type === "AssignmentPattern" ? value.left : value);
        }
        break;
      case "VariableDeclaration":
        if (functions === 0 && node.kind === "var") found.hoisted.push({ node, parent });
        if (functions === 0 && node.kind === "await using") found.awaits = true;
        break;
      case "ExpressionStatement":
        if (functions === 0) found.statements.push(node.expression);
        break;
      case "AwaitExpression":
        if (functions === 0) found.awaits = true;
        break;
      case "ImportExpression":
        found.imports.push(node);
        break;
      case "MetaProperty":
        if (node.meta.name === "import") found.imports.push(node);
        return;
      case "ImportDeclaration":
      case "ExportAllDeclaration":
        return;
      case "ExportNamedDeclaration":
        return within([], [node.declaration], node);
    }
    for (const child of children(node)) visit(child, node);
  }

  // What `using` declares ends with its macro, so it stays an ordinary local.
  const using = program.body.filter((s) =>
    s.type === "VariableDeclaration" && /using/.test(s.kind)
  );
  within(lexicalNames(using), program.body, program);
  return found;
}

/** The nodes directly within `node`, less the identifiers that are keys or labels. */
export function children(node: AnyNode): AnyNode[] {
  const nodes: AnyNode[] = [];
  const computed = "computed" in node && node.computed;
  for (const key in node) {
    const value = node[key as keyof AnyNode] as unknown as AnyNode | (AnyNode | null)[] | null;
    if (typeof value !== "object" || value === null) continue;
    if (key === "label" || (!computed && (key === "key" || key === "property"))) continue;
    if (!Array.isArray(value)) {
      if (typeof value.type === "string") nodes.push(value);
    } else for (const child of value) if (child) nodes.push(child);
  }
  return nodes;
}

/** The identifiers that a pattern binds. */
export function bindings(pattern: Pattern): Identifier[] {
  switch (pattern.type) {
    case "Identifier":
      return [pattern];
    case "ObjectPattern":
      return pattern.properties.flatMap((p) => bindings(p.type === "Property" ? p.value : p));
    case "ArrayPattern":
      return pattern.elements.flatMap((element) => element ? bindings(element) : []);
    case "RestElement":
      return bindings(pattern.argument);
    case "AssignmentPattern":
      return bindings(pattern.left);
    default:
      return [];
  }
}

export function boundNames(pattern: Pattern): string[] {
  return bindings(pattern).map(({ name }) => name);
}

/** The names that a declaration of any kind declares. */
export function declaredNames(node: AnyNode): string[] {
  if (node.type === "VariableDeclaration") {
    return node.declarations.flatMap((d) => boundNames(d.id));
  }
  const named = node.type === "FunctionDeclaration" || node.type === "ClassDeclaration";
  return named && node.id ? [node.id.name] : [];
}

function isVar(node: AnyNode): boolean {
  return node.type === "VariableDeclaration" && node.kind === "var";
}

function lexicalNames(statements: readonly AnyNode[]): string[] {
  return statements.filter((node) => !isVar(node)).flatMap(declaredNames);
}

function varNames(node: AnyNode): string[] {
  if (isVar(node)) return declaredNames(node);
  const holdsStatements = /Statement$|^SwitchCase$|^CatchClause$/.test(node.type);
  return holdsStatements ? children(node).flatMap(varNames) : [];
}
