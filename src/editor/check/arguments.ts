/**
 * Finds misspelt keys on parameters that have no type. TypeScript treats such a parameter as `any`,
 * so this file follows the calls of the function to learn which data is passed to it.
 */
import { nearest } from "../../base/nearest.ts";
import { ts } from "../libraries.ts";
import { alternativesOf, isData } from "./types.ts";
import { isTyped, type ValueTypes } from "./value_types.ts";

/** A key that the data lacks. `meant` is a similar key that the data has. */
interface Misspelling {
  readonly key: ts.Node;
  readonly type: ts.Type;
  readonly meant: string;
}

/** Works out which types reach the untyped parameters of functions. */
export class Arguments {
  readonly #checker: ts.TypeChecker;
  readonly #known = new Map<ts.Node, readonly ts.Type[]>();
  #calls: Map<ts.Node | undefined, ts.CallExpression[]> | undefined = undefined;

  constructor(readonly types: ValueTypes) {
    this.#checker = types.checker;
  }

  misspellings(): Misspelling[] {
    const { reads, assignedKeys } = this.types.survey;
    return reads.flatMap(({ object, key }) => {
      if (assignedKeys.has(key.text) || !ts.findAncestor(object, hasUntypedParameter)) return [];
      if (!this.#isUntyped(object)) return [];
      const given = this.#given(object);
      if (!given.every(isData) || given.some((type) => type.getProperty(key.text))) return [];
      const meant = nearest(
        key.text,
        given.flatMap((type) => type.getProperties().map(({ name }) => name)),
      );
      return meant ? [{ key, meant, type: given.find((type) => type.getProperty(meant))! }] : [];
    });
  }

  /** Returns the keys of the values that are passed to `object`, if it has no type of its own. */
  keysOf(object: ts.Node): string[] {
    if (!this.#isUntyped(object)) return [];
    return this.#given(object).flatMap((type) =>
      this.#checker.getApparentType(type).getProperties()
    )
      .map(({ name }) => name);
  }

  /**
   * Whether `node` has no useful type. That includes a destructured parameter without a declared
   * type, since TypeScript makes up its type from the keys in the pattern.
   */
  #isUntyped(node: ts.Node): boolean {
    return ts.isObjectBindingPattern(node) && ts.isParameter(node.parent) &&
        !isTyped(node.parent) ||
      isAny(this.#checker.getTypeAtLocation(node));
  }

  /** Returns the types of the values that reach `node`, as far as they can be followed. */
  #given(node: ts.Node): readonly ts.Type[] {
    if (!this.#known.has(node)) {
      // This empty entry stops the search if a recursive function leads back to `node`.
      this.#known.set(node, []);
      const types = this.#isUntyped(node)
        ? this.#follow(node)
        : [this.#checker.getTypeAtLocation(node)];
      this.#known.set(node, types.flatMap(alternativesOf));
    }
    return this.#known.get(node)!;
  }

  #follow(node: ts.Node): readonly ts.Type[] {
    if (ts.isParenthesizedExpression(node)) return this.#given(node.expression);
    if (ts.isPropertyAccessExpression(node)) return this.#members(node.expression, node.name.text);
    if (ts.isElementAccessExpression(node)) return this.#items(node.expression);
    if (ts.isObjectBindingPattern(node)) return this.#declared(node.parent);
    if (ts.isBinaryExpression(node) && /^(?:,|\?\?|\|\|)$/.test(node.operatorToken.getText())) {
      return this.#given(node.operatorToken.getText() === "," ? node.right : node.left);
    }
    // The item of a loop is declared as `null as $mucglyItem<typeof items>`.
    const [items] =
      ts.isAsExpression(node) && ts.isTypeReferenceNode(node.type) && node.type.typeArguments || [];
    if (items && ts.isTypeQueryNode(items)) return this.#items(items.exprName);
    const declaration = ts.isIdentifier(node) && !this.types.survey.variableValues.has(node.text) &&
      this.types.declarationOf(node);
    return declaration ? this.#declared(declaration) : [this.#checker.getAnyType()];
  }

  #declared(node: ts.Node): readonly ts.Type[] {
    if (
      ts.isBindingElement(node) && ts.isObjectBindingPattern(node.parent) && !node.dotDotDotToken
    ) {
      return this.#members(node.parent, (node.propertyName ?? node.name).getText());
    }
    if (ts.isVariableDeclaration(node) && !node.type && node.initializer) {
      return this.#given(node.initializer);
    }
    if (!ts.isParameter(node) || isTyped(node) || node.dotDotDotToken) {
      return [this.#checker.getAnyType()];
    }
    this.#calls ??= Map.groupBy(
      this.types.survey.calls,
      (call) => this.#checker.getResolvedSignature(call)?.declaration,
    );
    const index = node.parent.parameters.indexOf(node);
    const passed = (this.#calls.get(node.parent) ?? [])
      .flatMap(({ arguments: args }) => args[index] ? this.#given(args[index]) : []);
    const mappings = index > 0
      ? []
      : this.types.survey.mappings.filter(({ callback }) =>
        this.#checker.getTypeAtLocation(callback).symbol?.valueDeclaration === node.parent
      );
    return [...passed, ...mappings.flatMap(({ list }) => this.#items(list))];
  }

  #members(object: ts.Node, key: string): ts.Type[] {
    return this.#given(object).flatMap((type) =>
      isAny(type) ? type : this.types.propertyOf(type, key) ?? []
    );
  }

  #items(list: ts.Node): ts.Type[] {
    return this.#given(list).map((type) => type.getNumberIndexType() ?? this.#checker.getAnyType());
  }
}

function isAny({ flags }: ts.Type): boolean {
  return (flags & ts.TypeFlags.Any) !== 0;
}

/**
 * Whether `node` is a function with an untyped parameter. A callback does not count, because its
 * parameters get their types from the function that it is passed to.
 */
function hasUntypedParameter(node: ts.Node): boolean {
  return ts.isFunctionLike(node) && !ts.isCallExpression(node.parent) &&
    !node.parameters.every(isTyped);
}
