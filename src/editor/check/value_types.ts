/**
 * Works out the types that an expression may have in a run, where untyped code can assign anything.
 */
import { ts } from "../libraries.ts";
import { isNumeric } from "../read/data_types.ts";
import { unwrapped } from "../translate/syntax.ts";
import type { JobTranslation } from "../translate/translation.ts";
import { isAccess, keyOf, Survey } from "./survey.ts";
import { alternativesOf, isDictionary, mayBeNumeric } from "./types.ts";

export function valueTypesOf({ scripts }: JobTranslation, program: ts.Program): ValueTypes {
  const files = [...scripts.keys()].map((name) => program.getSourceFile(name)!);
  return new ValueTypes(program.getTypeChecker(), new Survey(files));
}

/**
 * Gives all the types that an expression may have. TypeScript itself infers only the type of its
 * first value.
 */
export class ValueTypes {
  #filled: Set<ts.Type> | undefined = undefined;

  constructor(readonly checker: ts.TypeChecker, readonly survey: Survey) {}

  /**
   * Returns the possible types of `node`. Unless its type is declared, they include the type of
   * every value that code assigns to it.
   */
  of(node: ts.Node): ts.Type[] {
    const own = alternativesOf(this.checker.getTypeAtLocation(node));
    if (this.isAnnotated(node)) return [...own];
    if (this.#liesBelowAbsentKey(node)) return [this.checker.getAnyType()];
    const { variableValues, keyValues } = this.survey;
    const member = this.#memberOf(node);
    if (member && this.isFilled(member.object)) return [...own, this.checker.getAnyType()];
    const assigned = [
      ...variableValues.get(node.getText()) ?? [],
      ...member && keyValues.get(member.key) || [],
    ];
    const inherited = member && ts.isPropertyAccessExpression(node)
      ? this.of(member.object).flatMap((type) => this.propertyOf(type, member.key) ?? [])
      : [];
    return [...own, ...inherited, ...assigned.map((value) => this.checker.getTypeAtLocation(value))]
      .flatMap(alternativesOf);
  }

  propertyOf(type: ts.Type, key: string): ts.Type | undefined {
    const property = this.checker.getApparentType(type).getProperty(key);
    return property && this.checker.getTypeOfSymbol(property);
  }

  /** Whether code adds computed keys to some object that has the same type as `object`. */
  isFilled(object: ts.Node): boolean {
    const { checker } = this;
    this.#filled ??= new Set(
      this.survey.filled.flatMap((node) => alternativesOf(checker.getTypeAtLocation(node)))
        .filter((type) => !checker.isArrayLikeType(type)),
    );
    return alternativesOf(checker.getTypeAtLocation(object)).some((type) =>
      this.#filled!.has(type)
    );
  }

  /**
   * Whether `node` may be a number, or a string that holds one. A string of unknown origin, such as
   * the result of a function, is assumed to hold a number.
   */
  mayBeNumeric(node: ts.Node): boolean {
    return this.of(node).some((type) =>
      mayBeNumeric(type) || type.isStringLiteral() && isNumeric(type.value) ||
      type.flags & ts.TypeFlags.String && !this.#isKnownText(node)
    );
  }

  /**
   * Whether the user declared the type of `node`, as opposed to its being inferred from a value or
   * from data.
   */
  isAnnotated(node: ts.Node): boolean {
    if (ts.isElementAccessExpression(node)) return this.isAnnotated(node.expression);
    if (ts.isPropertyAccessExpression(node) && this.isAnnotated(node.expression)) return true;
    const declaration = this.declarationOf(node);
    if (!declaration || declaration.getSourceFile().isDeclarationFile) return false;
    const { initializer } = declaration as ts.VariableDeclaration;
    return isTyped(declaration) ||
      initializer !== undefined && ts.isNewExpression(initializer) && !!initializer.typeArguments;
  }

  declarationOf(node: ts.Node): ts.Declaration | undefined {
    return this.checker.getSymbolAtLocation(node)?.valueDeclaration;
  }

  /**
   * Whether `node` is read through a key that a dictionary in the data lacks. TypeScript gives such
   * a node the type of the dictionary's other values, but the key could be added to the data with a
   * value of any type.
   */
  #liesBelowAbsentKey(node: ts.Node): boolean {
    for (const seen = new Set<ts.Node>(); !seen.has(node);) {
      seen.add(node);
      node = unwrapped(node as ts.Expression);
      const member = this.#memberOf(node);
      const type = member && this.checker.getTypeAtLocation(member.object);
      if (type && isDictionary(type) && !type.getProperty(member.key)) return true;
      const { initializer } = this.declarationOf(node) as ts.VariableDeclaration ?? {};
      node = member?.object ?? (ts.isIdentifier(node) && initializer || node);
    }
    return false;
  }

  /** The object and the key that `node` reads, directly or through a pattern. */
  #memberOf(node: ts.Node): { object: ts.Node; key: string } | undefined {
    if (isAccess(node)) {
      const key = keyOf(node);
      return key === undefined ? key : { object: node.expression, key };
    }
    const element = this.declarationOf(node);
    if (!element || !ts.isBindingElement(element) || !ts.isObjectBindingPattern(element.parent)) {
      return;
    }
    return { object: element.parent, key: (element.propertyName ?? element.name).getText() };
  }

  /** Whether a string comes from data, a flag, a literal or a declared type. */
  #isKnownText(expression: ts.Node): boolean {
    const node = unwrapped(expression as ts.Expression);
    if (this.isAnnotated(node) || this.#memberOf(node)) return true;
    const { initializer } = this.declarationOf(node) as ts.VariableDeclaration ?? {};
    return initializer !== undefined &&
      (ts.isStringLiteral(initializer) && !isNumeric(initializer.text) ||
        ts.isAsExpression(initializer) && ts.isIndexedAccessTypeNode(initializer.type));
  }
}

export function isTyped(node: ts.Node): boolean {
  return (node as ts.VariableDeclaration).type !== undefined || ts.getJSDocType(node) !== undefined;
}
