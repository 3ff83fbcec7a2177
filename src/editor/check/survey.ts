import { ts } from "../libraries.ts";
import { MARK } from "../translate/scopes.ts";
import { isAssigned, unwrapped } from "../translate/syntax.ts";

const { SyntaxKind } = ts;

/** What code does that its types do not show, and the places that TypeScript does not look at. */
export class Survey {
  /** The keys that code gives values, to any object. */
  readonly assignedKeys: Set<string> = new Set();
  /** The keys of the objects that code adds to lists and maps. */
  readonly listedKeys: Set<string> = new Set();
  /** The keys that code is prepared to find missing. */
  readonly optionalKeys: Set<string> = new Set();
  /** The objects that get keys which only a run would tell, as code names them. */
  readonly filled: Set<string> = new Set();
  /** The values that are assigned to each variable or member, as code names it. */
  readonly values: Map<string, ts.Expression[]> = new Map();
  readonly probes: ts.CallExpression[] = [];
  readonly patterns: ts.ObjectBindingPattern[] = [];

  constructor(files: readonly ts.SourceFile[]) {
    const visit = (node: ts.Node): void => {
      this.#see(node);
      ts.forEachChild(node, visit);
    };
    files.forEach(visit);
  }

  #see(node: ts.Node): void {
    if (ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node)) {
      const key = keyOf(node);
      if (!isAssigned(node)) {
        if (key !== undefined && mayBeMissing(node)) this.optionalKeys.add(key);
      } else if (key === undefined) this.filled.add(node.expression.getText());
      else this.assignedKeys.add(key);
    } else if (ts.isBinaryExpression(node)) {
      const { left, right, operatorToken: { kind } } = node;
      if (kind === SyntaxKind.InKeyword && ts.isStringLiteralLike(left)) {
        this.optionalKeys.add(left.text);
      }
      if (kind !== SyntaxKind.EqualsToken && kind !== SyntaxKind.QuestionQuestionEqualsToken) {
        return;
      }
      const name = left.getText();
      if (!this.values.get(name)?.push(right)) this.values.set(name, [right]);
    } else if (ts.isCallExpression(node)) {
      const [callee, [first, second]] = [node.expression.getText(), node.arguments];
      if (callee === `${MARK}Probe`) this.probes.push(node);
      if (first && /^(?:Object|Reflect)\.(?:assign|set|definePropert\w+)$/.test(callee)) {
        this.filled.add(first.getText());
      }
      if (/\.(?:push|unshift|splice|concat|add|set)$/.test(callee)) {
        const added = node.arguments.filter(ts.isObjectLiteralExpression).flatMap((
          { properties },
        ) => [...properties]);
        for (const { name } of added) if (name && "text" in name) this.listedKeys.add(name.text);
      }
      const key = callee === "Object.hasOwn" ? second : callee.endsWith(".hasOwnProperty") && first;
      if (key && ts.isStringLiteralLike(key)) this.optionalKeys.add(key.text);
    } else if (ts.isObjectBindingPattern(node)) {
      this.patterns.push(node);
      for (const element of node.elements) {
        if (element.initializer) {
          this.optionalKeys.add((element.propertyName ?? element.name).getText());
        }
      }
    }
  }
}

/** The key of `a.key` or `a["key"]`. */
export function keyOf(
  node: ts.PropertyAccessExpression | ts.ElementAccessExpression,
): string | undefined {
  if (ts.isPropertyAccessExpression(node)) return node.name.text;
  return ts.isStringLiteralLike(node.argumentExpression) ? node.argumentExpression.text : undefined;
}

/** Whether the code gives a default for `node`, or asks outright whether it is there. */
function mayBeMissing(node: ts.Expression): boolean {
  const { parent } = node;
  if (ts.isTypeOfExpression(parent)) return true;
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
