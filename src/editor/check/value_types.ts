/**
 * Works out the types that an expression may have in a run, where untyped code can assign anything.
 */
import { ts } from "../libraries.ts";
import { isNumeric } from "../read/data_types.ts";
import { unwrapped } from "../translate/syntax.ts";
import type { JobTranslation } from "../translate/translation.ts";
import { isAccess, keyOf, Survey } from "./survey.ts";
import { isDictionary, mayBeNumeric, membersOf } from "./types.ts";

export function valueTypesOf({ scripts }: JobTranslation, program: ts.Program): ValueTypes {
  const files = [...scripts.keys()].map((name) => program.getSourceFile(name)!);
  return new ValueTypes(program.getTypeChecker(), new Survey(files));
}

/** Gives all the types that an expression may have, of which TypeScript infers only one. */
export class ValueTypes {
  #filled: Set<ts.Type> | undefined = undefined;

  constructor(readonly checker: ts.TypeChecker, readonly survey: Survey) {}

  /**
   * Returns the types of `node`. Unless its type is declared, they include those of all that code
   * assigns to it.
   */
  of(node: ts.Node): ts.Type[] {
    const own = membersOf(this.checker.getTypeAtLocation(node));
    if (this.isAnnotated(node)) return [...own];
    if (this.#liesBelowAbsentKey(node)) return [this.checker.getAnyType()];
    const { values, members } = this.survey;
    const member = this.#memberOf(node);
    if (member && this.isFilled(member.object)) return [...own, this.checker.getAnyType()];
    const assigned = [
      ...values.get(node.getText()) ?? [],
      ...member && members.get(member.key) || [],
    ];
    const inherited = member && ts.isPropertyAccessExpression(node)
      ? this.of(member.object).flatMap((type) => this.propertyOf(type, member.key) ?? [])
      : [];
    return [...own, ...inherited, ...assigned.map((value) => this.checker.getTypeAtLocation(value))]
      .flatMap(membersOf);
  }

  propertyOf(type: ts.Type, key: string): ts.Type | undefined {
    const property = this.checker.getApparentType(type).getProperty(key);
    return property && this.checker.getTypeOfSymbol(property);
  }

  /** Whether code gives objects of the same type as `object` keys that only a run could tell. */
  isFilled(object: ts.Node): boolean {
    const { checker } = this;
    this.#filled ??= new Set(
      this.survey.filled.flatMap((node) => membersOf(checker.getTypeAtLocation(node)))
        .filter((type) => !checker.isArrayLikeType(type)),
    );
    return membersOf(checker.getTypeAtLocation(object)).some((type) => this.#filled!.has(type));
  }

  /**
   * Whether `node` may be a number or hold one. Text that a function returns gets the benefit of
   * the doubt.
   */
  mayBeNumeric(node: ts.Node): boolean {
    return this.of(node).some((type) =>
      mayBeNumeric(type) || type.isStringLiteral() && isNumeric(type.value) ||
      type.flags & ts.TypeFlags.String && !this.#isKnownText(node)
    );
  }

  /**
   * Whether someone wrote the type of `node`, so that it was not inferred from a value or from
   * data.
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
   * Whether `node` is read through a key that a dictionary in the data lacks. TypeScript gives it
   * the type of the other values, but it may hold anything once the data has it.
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
