/**
 * Walks the scripts once, to collect what TypeScript's types do not show, such as keys that code
 * adds.
 */
import { ts } from "../libraries.ts";
import { PROBE } from "../translate/translation.ts";
import { isAssigned, unwrapped } from "../translate/syntax.ts";

const { SyntaxKind } = ts;

/**
 * What the code does with keys and variables, and the places that the checker must examine because
 * TypeScript reports nothing there.
 */
export class Survey {
  /** The keys that code assigns to, on any object. */
  readonly assignedKeys: Set<string> = new Set();
  /** The keys of the objects that code adds to lists and maps. */
  readonly listedKeys: Set<string> = new Set();
  /** The keys that code tests for or gives a default to, and that may therefore be missing. */
  readonly optionalKeys: Set<string> = new Set();
  /** The objects that get keys whose names only a run could tell. */
  readonly filled: ts.Expression[] = [];
  /** The keys that code adds to prototypes. */
  readonly prototypeKeys: Set<string> = new Set();
  /** The values that are assigned to each variable. */
  readonly variableValues: Map<string, ts.Expression[]> = new Map();
  /** The values that are assigned to each key, on any object. */
  readonly keyValues: Map<string, ts.Expression[]> = new Map();
  /** Each read of a key, after a dot or in a pattern. */
  readonly reads: { object: ts.Node; key: ts.MemberName }[] = [];
  /** Each read of a key in brackets and quotes, such as `map["key"]`. */
  readonly quotedReads: ts.ElementAccessExpression[] = [];
  /** The calls of a function by its plain name, such as `show(row)`. */
  readonly calls: ts.CallExpression[] = [];
  /**
   * The functions that are passed by name to a method of a list, as `show` is in `rows.map(show)`.
   */
  readonly mappings: { list: ts.Expression; callback: ts.Identifier }[] = [];
  readonly probes: { index: number; value: ts.Expression }[] = [];
  readonly patterns: ts.ObjectBindingPattern[] = [];

  constructor(readonly files: readonly ts.SourceFile[]) {
    const visit = (node: ts.Node): void => {
      this.#record(node);
      ts.forEachChild(node, visit);
    };
    files.forEach(visit);
  }

  #record(node: ts.Node): void {
    if (isAccess(node)) this.#access(node);
    else if (ts.isBinaryExpression(node)) this.#operation(node);
    else if (ts.isCallExpression(node)) this.#call(node);
    else if (ts.isObjectBindingPattern(node)) this.#pattern(node);
  }

  #access(node: Access): void {
    const key = keyOf(node);
    if (!isAssigned(node)) {
      if (key !== undefined && mayBeMissing(node)) this.optionalKeys.add(key);
      if (ts.isPropertyAccessExpression(node)) {
        this.reads.push({ object: node.expression, key: node.name });
      } else if (key !== undefined) this.quotedReads.push(node);
    } else if (key === undefined) this.filled.push(node.expression);
    else if (node.expression.getText().endsWith(".prototype")) this.prototypeKeys.add(key);
    else this.assignedKeys.add(key);
  }

  #operation({ left, right, operatorToken: { kind } }: ts.BinaryExpression): void {
    if (ts.isStringLiteralLike(left)) {
      if (left.text.startsWith(PROBE)) {
        this.probes.push({ index: Number(left.text.slice(PROBE.length)), value: right });
      }
      if (kind === SyntaxKind.InKeyword) this.optionalKeys.add(left.text);
    } else if (kind === SyntaxKind.EqualsToken || kind === SyntaxKind.QuestionQuestionEqualsToken) {
      const key = isAccess(left) ? keyOf(left) : undefined;
      const [values, name] = key === undefined
        ? [this.variableValues, left.getText()]
        : [this.keyValues, key];
      if (!values.get(name)?.push(right)) values.set(name, [right]);
    }
  }

  #call(node: ts.CallExpression): void {
    if (ts.isIdentifier(node.expression)) this.calls.push(node);
    if (!ts.isPropertyAccessExpression(node.expression)) return;
    const [callee, [first, second]] = [node.expression.getText(), node.arguments];
    if (first && /^(?:Object|Reflect)\.(?:assign|set|definePropert\w+)$/.test(callee)) {
      this.filled.push(first);
    }
    if (
      first && ts.isIdentifier(first) &&
      /\.(?:map|flatMap|forEach|filter|find|some|every)$/.test(callee)
    ) {
      this.mappings.push({ list: node.expression.expression, callback: first });
    }
    if (/\.(?:push|unshift|splice|concat|add|set)$/.test(callee)) {
      for (const { properties } of node.arguments.filter(ts.isObjectLiteralExpression)) {
        for (const { name } of properties) {
          if (name && "text" in name) this.listedKeys.add(name.text);
        }
      }
    }
    const key = callee === "Object.hasOwn" ? second : callee.endsWith(".hasOwnProperty") && first;
    if (key && ts.isStringLiteralLike(key)) this.optionalKeys.add(key.text);
  }

  #pattern(node: ts.ObjectBindingPattern): void {
    this.patterns.push(node);
    for (const { propertyName, name, initializer, dotDotDotToken } of node.elements) {
      const key = propertyName ?? name;
      if (!ts.isIdentifier(key) || dotDotDotToken) continue;
      this.reads.push({ object: node, key });
      if (initializer) this.optionalKeys.add(key.text);
    }
  }
}

type Access = ts.PropertyAccessExpression | ts.ElementAccessExpression;

export function isAccess(node: ts.Node): node is Access {
  return ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node);
}

/** The key of `a.key` or `a["key"]`. */
export function keyOf(node: Access): string | undefined {
  if (ts.isPropertyAccessExpression(node)) return node.name.text;
  return ts.isStringLiteralLike(node.argumentExpression) ? node.argumentExpression.text : undefined;
}

/** Whether `node` is used only for its truth, as in a condition. */
function isTested(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isParenthesizedExpression(parent)) return isTested(parent);
  if (ts.isPrefixUnaryExpression(parent)) return parent.operator === SyntaxKind.ExclamationToken;
  if (ts.isConditionalExpression(parent)) return parent.condition === node;
  if (!ts.isBinaryExpression(parent)) return ts.isIfStatement(parent);
  const operator = parent.operatorToken.getText();
  return operator === "&&" && parent.left === node ||
    (operator === "&&" || operator === "||") && isTested(parent);
}

/** Whether the code gives a default for `node`, or asks whether it is there. */
function mayBeMissing(node: ts.Expression): boolean {
  const { parent } = node;
  if (ts.isTypeOfExpression(parent) || isTested(node)) return true;
  if (ts.isOptionalChain(parent)) {
    return parent.expression === node && "questionDotToken" in parent && !!parent.questionDotToken;
  }
  if (!ts.isBinaryExpression(parent) || parent.left !== node) return false;
  const [operator, right] = [parent.operatorToken.getText(), unwrapped(parent.right)];
  if (operator === "||") {
    return ts.isLiteralExpression(right) || ts.isArrayLiteralExpression(right) ||
      ts.isObjectLiteralExpression(right);
  }
  return operator === "??" ||
    /^[!=]==?$/.test(operator) && /^(?:undefined|null)$/.test(right.getText());
}
