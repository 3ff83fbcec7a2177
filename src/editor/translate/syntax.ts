/** Answers questions about TypeScript's syntax trees, such as which names a statement declares. */
import { ts } from "../libraries.ts";
import { HOLE } from "../read/code.ts";
import { COMPUTED } from "../read/emitter.ts";
import type { Timing } from "./scopes.ts";

export const IDENTIFIER = /^[\p{ID_Start}_$][\p{ID_Continue}$]*$/u;

/**
 * Returns the outermost expression that spans exactly `start` to `end`, or else the innermost node
 * that holds that span.
 */
export function nodeAt(node: ts.Node, start: number, end: number): ts.Node {
  const child = ts.forEachChild(
    node,
    (child) => child.pos <= start && end <= child.end ? child : undefined,
  );
  if (!child) return node;
  const isExact = child.getStart() === start && child.end === end;
  return isExact && (ts.isExpression(child) || ts.isIdentifier(child))
    ? child
    : nodeAt(child, start, end);
}

/** The identifiers that a name or a pattern binds. */
export function boundBy(name: ts.BindingName): ts.Identifier[] {
  if (ts.isIdentifier(name)) return [name];
  return name.elements.flatMap((element) =>
    ts.isBindingElement(element) ? boundBy(element.name) : []
  );
}

/** The identifiers that a statement declares. */
export function declaredBy(node: ts.Node): ts.Identifier[] {
  if (ts.isVariableStatement(node)) return declaredBy(node.declarationList);
  if (ts.isVariableDeclarationList(node)) {
    return node.declarations.flatMap(({ name }) => boundBy(name));
  }
  if (ts.isImportDeclaration(node)) {
    const { name, namedBindings: named } = node.importClause ?? {};
    const others = !named ? [] : ts.isNamedImports(named) ? named.elements : [named];
    return [...name ? [name] : [], ...others.map(({ name }) => name)];
  }
  const { name } = node as ts.DeclarationStatement;
  return name && ts.isIdentifier(name) ? [name] : [];
}

/** The identifiers that `var` declares within `node`, outside any function. */
export function varsWithin(node: ts.Node): ts.Identifier[] {
  const found: ts.Identifier[] = [];
  ts.forEachChild(node, (child) => {
    if (isVar(child)) found.push(...declaredBy(child));
    else if (!ts.isFunctionLike(child) && !ts.isExpression(child)) found.push(...varsWithin(child));
  });
  return found;
}

function isVar(node: ts.Node): boolean {
  return ts.isVariableDeclarationList(node) && !(node.flags & ts.NodeFlags.BlockScoped);
}

const ownNames = new WeakMap<ts.Node, Set<string>>();

/** Whether `name` is declared by one of the nodes that enclose it, below `top`. */
export function isBoundBelow(top: ts.Node | undefined, name: ts.Identifier): boolean {
  for (let node = name.parent; node !== top; node = node.parent) {
    if (!ownNames.has(node)) ownNames.set(node, new Set(namesOf(node).map(({ text }) => text)));
    if (ownNames.get(node)!.has(name.text)) return true;
  }
  return false;
}

function namesOf(node: ts.Node): { text: string }[] {
  const types = (node as ts.ClassLikeDeclaration).typeParameters?.map(({ name }) => name) ?? [];
  if (ts.isFunctionLike(node)) {
    return [
      ...types,
      ...node.parameters.flatMap(({ name }) => boundBy(name)),
      ...ts.isFunctionExpression(node) ? declaredBy(node) : [],
      ...ts.isArrowFunction(node) ? [] : [{ text: "arguments" }],
      ...varsWithin(node),
    ];
  }
  if (ts.isSourceFile(node)) return [...node.statements.flatMap(declaredBy), ...varsWithin(node)];
  if (ts.isBlock(node) || ts.isModuleBlock(node)) return lexical(node.statements);
  if (ts.isCaseBlock(node)) return node.clauses.flatMap(({ statements }) => lexical(statements));
  if (ts.isForStatement(node) || ts.isForInStatement(node) || ts.isForOfStatement(node)) {
    const head = node.initializer;
    return head && ts.isVariableDeclarationList(head) && !isVar(head) ? declaredBy(head) : [];
  }
  if (ts.isCatchClause(node)) {
    return node.variableDeclaration ? boundBy(node.variableDeclaration.name) : [];
  }
  if (ts.isEnumDeclaration(node)) return node.members.flatMap(declaredBy);
  return ts.isClassExpression(node) ? [...types, ...declaredBy(node)] : types;
}

function lexical(statements: readonly ts.Statement[]): ts.Identifier[] {
  return statements.filter((node) => !(ts.isVariableStatement(node) && isVar(node.declarationList)))
    .flatMap(declaredBy);
}

/** Whether an identifier names a variable or a type. A key or a label names neither. */
export function roleOf(node: ts.Identifier): "value" | "type" | undefined {
  let parent: ts.Node = node.parent;
  const { name, propertyName, label, qualifier } = parent as unknown as Record<string, unknown>;
  if (name === node) {
    const isVariable = ts.isShorthandPropertyAssignment(parent) || ts.isBindingElement(parent) ||
      ts.isVariableDeclaration(parent);
    return isVariable ? "value" : undefined;
  }
  if ([propertyName, label, qualifier].includes(node) || node.text === "this") return;
  if (ts.isQualifiedName(parent) && parent.right === node) return;
  while (ts.isQualifiedName(parent)) parent = parent.parent;
  if (ts.isImportTypeNode(parent)) return;
  const isType = ts.isTypeReferenceNode(parent) ||
    ts.isExpressionWithTypeArguments(parent) && ts.isPartOfTypeNode(parent);
  return isType ? "type" : "value";
}

/** Returns when `node` runs, relative to the code of its ancestor `top`. */
export function timingOf(node: ts.Node, top: ts.Node | undefined): Timing {
  let timing: Timing = "now";
  for (; node !== top; node = node.parent) {
    if (ts.isPropertyDeclaration(node)) return "stored";
    if (!ts.isFunctionLike(node)) continue;
    if (
      !ts.isCallOrNewExpression(
        ts.findAncestor(node.parent, (up) => !ts.isParenthesizedExpression(up))!,
      )
    ) return "stored";
    timing = "callback";
  }
  return timing;
}

/** Whether `node` is given a value, by any operator or in a pattern. */
export function isAssigned(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isBinaryExpression(parent)) {
    const { kind } = parent.operatorToken;
    return parent.left === node && kind >= ts.SyntaxKind.FirstAssignment &&
      kind <= ts.SyntaxKind.LastAssignment;
  }
  if (ts.isForOfStatement(parent) || ts.isForInStatement(parent)) {
    return parent.initializer === node;
  }
  const isPart = ts.isArrayLiteralExpression(parent) || ts.isObjectLiteralExpression(parent) ||
    ts.isSpreadElement(parent) || ts.isSpreadAssignment(parent) ||
    ts.isPropertyAssignment(parent) ||
    ts.isShorthandPropertyAssignment(parent);
  return isPart && isAssigned(parent);
}

/** Whether evaluating `node` can do more than give a value. */
export function hasEffect(node: ts.Node): boolean {
  if (ts.isFunctionLike(node)) return false;
  const { operator } = node as ts.PrefixUnaryExpression;
  return ts.isCallLikeExpression(node) && !ts.isBinaryExpression(node) ||
    ts.isAwaitExpression(node) ||
    ts.isDeleteExpression(node) || ts.isVoidExpression(node) || ts.isSpreadElement(node) ||
    ts.isBinaryExpression(node) && isAssigned(node.left) ||
    operator === ts.SyntaxKind.PlusPlusToken || operator === ts.SyntaxKind.MinusMinusToken ||
    (ts.forEachChild(node, hasEffect) ?? false);
}

export function unwrapped(node: ts.Expression): ts.Expression {
  while (
    ts.isParenthesizedExpression(node) || ts.isAsExpression(node) || ts.isAwaitExpression(node)
  ) {
    node = node.expression;
  }
  return node;
}

/**
 * Returns the value of each node that is a literal, or that names a `const` which the same code
 * sets to a literal. Any other node gives {@link COMPUTED}.
 */
export function constantsOf(nodes: readonly ts.Expression[]): unknown[] {
  return nodes.flatMap((node) => {
    if (!ts.isSpreadElement(node)) return [constantOf(node)];
    const list = constantOf(node.expression);
    return Array.isArray(list) ? list : [COMPUTED];
  });
}

function constantOf(expression: ts.Expression): unknown {
  const node = unwrapped(expression);
  if (ts.isStringLiteralLike(node)) return node.text.includes(HOLE) ? COMPUTED : node.text;
  if (ts.isNumericLiteral(node)) return Number(node.text);
  if (KEYWORDS.has(node.kind)) return KEYWORDS.get(node.kind);
  if (ts.isArrayLiteralExpression(node)) {
    const items = constantsOf(node.elements);
    return items.includes(COMPUTED) ? COMPUTED : items;
  }
  if (ts.isObjectLiteralExpression(node)) {
    const entries = node.properties.map((property) =>
      ts.isPropertyAssignment(property) && "text" in property.name
        ? [property.name.text, constantOf(property.initializer)]
        : [COMPUTED]
    );
    return entries.flat().includes(COMPUTED) ? COMPUTED : Object.fromEntries(entries);
  }
  const file = node.getSourceFile();
  if (!ts.isIdentifier(node) || isBoundBelow(file, node)) return COMPUTED;
  const declaration = file.statements.filter(ts.isVariableStatement)
    .filter(({ declarationList }) => declarationList.flags & ts.NodeFlags.Const)
    .flatMap(({ declarationList }) => [...declarationList.declarations])
    .find(({ name, end }) => name.getText() === node.text && end <= node.pos);
  return declaration?.initializer ? constantOf(declaration.initializer) : COMPUTED;
}

const KEYWORDS: ReadonlyMap<ts.SyntaxKind, unknown> = new Map([
  [ts.SyntaxKind.TrueKeyword, true],
  [ts.SyntaxKind.FalseKeyword, false],
  [ts.SyntaxKind.NullKeyword, null],
]);
