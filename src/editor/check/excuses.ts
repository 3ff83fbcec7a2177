/**
 * Decides whether a diagnostic of TypeScript is dropped, because the code may well work in a run.
 */
import { ts } from "../libraries.ts";
import type { Names } from "../translate/scopes.ts";
import { isHostGlobal } from "../../languages/javascript/variables.ts";
import * as codes from "./codes.ts";
import type { Leniency } from "./leniency.ts";
import { isIterable } from "./types.ts";
import { isTyped } from "./value_types.ts";

/**
 * Finds the code that a diagnostic is about, and asks {@link Leniency} whether that code may work.
 */
export class Excuses {
  readonly #checker: ts.TypeChecker;

  constructor(readonly names: Names, readonly leniency: Leniency) {
    this.#checker = leniency.checker;
  }

  /** Whether the diagnostic with this `code`, at `node`, may be a false alarm. */
  applyTo(node: ts.Node, code: number): boolean {
    const { leniency } = this;
    const { parent } = node;
    if (codes.UNKNOWN_NAME.has(code)) {
      const { names } = this;
      const name = node.getText();
      return isHostGlobal(name) || names.resolve(names.use(`type ${name}`, "stored")) !== undefined;
    }
    if (code === codes.WRONG_OVERRIDE) {
      return ![parent, ...(parent as ts.MethodDeclaration).parameters ?? []].some(isTyped);
    }
    if (codes.NOT_A_NUMBER.has(code)) return leniency.types.mayBeNumeric(node);
    if (codes.WRONG_OPERANDS.has(code)) {
      const operation = ts.findAncestor(node, ts.isBinaryExpression);
      return operation !== undefined && leniency.mayCombine(operation);
    }
    if (codes.NEVER_EQUAL.has(code)) {
      if (ts.isCaseClause(parent)) return leniency.mayBeEqual(subjectOf(parent), node, false);
      return ts.isBinaryExpression(node) &&
        leniency.mayBeEqual(node.left, node.right, node.operatorToken.getText().length === 2);
    }
    if (codes.NOT_CALLABLE.has(code)) {
      const callee = ts.isPropertyAccessExpression(parent) && parent.name === node ? parent : node;
      return leniency.mayBe(callee, (type) => type.getCallSignatures().length);
    }
    if (codes.NOT_ITERABLE.has(code)) {
      return leniency.mayBe(node, (type) => isIterable(this.#checker, type));
    }
    if (codes.WRONG_COUNT.has(code)) {
      const call = ts.findAncestor(node, (up) => up !== node && ts.isCallOrNewExpression(up));
      return [node, call].some((call) =>
        call && ts.isCallOrNewExpression(call) && this.#hasWrongCount(call) &&
        leniency.mayCall(call)
      );
    }
    return (codes.MISMATCH.has(code) || codes.EXTRA_KEY.has(code)) && this.#mayFit(node, code);
  }

  #hasWrongCount(call: ts.CallExpression | ts.NewExpression): boolean {
    const { length } = call.arguments ?? [];
    return call.arguments?.some(ts.isSpreadElement) ||
      this.#checker.getResolvedSignature(call)?.parameters.length !== length;
  }

  /**
   * Whether a value of the wrong type may fit after all. The search goes up the tree to where the
   * value is used: a call, a variable, or a function's result.
   */
  #mayFit(start: ts.Node, code: number): boolean {
    const { leniency } = this;
    // A key that a declared type lacks is likely misspelt, even though the value would work.
    const isExtra = codes.EXTRA_KEY.has(code);
    for (let node = start; node.parent; node = node.parent) {
      const { parent } = node;
      if (ts.isCallOrNewExpression(parent)) {
        return leniency.mayCall(parent) && !(isExtra && leniency.isDeclaredFor(parent, node));
      }
      if (ts.isBinaryExpression(parent) && parent.operatorToken.getText().endsWith("=")) {
        return isExtra
          ? !leniency.types.isAnnotated(parent.left)
          : leniency.mayAssign(parent.left, parent.right);
      }
      if (ts.isBindingElement(parent)) return true;
      if (ts.isVariableDeclaration(parent) && parent.initializer) {
        const type = parent.type && this.#checker.getTypeFromTypeNode(parent.type);
        return !type || !isExtra && leniency.mayFit(parent.initializer, type);
      }
      const result = ts.isReturnStatement(node)
        ? node.expression
        : ts.isArrowFunction(parent) && parent.body === node
        ? node
        : undefined;
      const declared = result && ts.findAncestor(parent, ts.isFunctionLike)?.type;
      if (declared) {
        return !isExtra && leniency.mayFit(result, this.#checker.getTypeFromTypeNode(declared));
      }
      if (ts.isExpressionStatement(node) || ts.isSatisfiesExpression(node)) break;
    }
    return false;
  }
}

function subjectOf(clause: ts.CaseClause): ts.Expression {
  const { expression } = clause.parent.parent;
  return ts.isParenthesizedExpression(expression) ? expression.expression : expression;
}
