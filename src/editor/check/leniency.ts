/**
 * Answers whether code that TypeScript objects to may work in a run. TypeScript enforces the types
 * that it has inferred, but the checker enforces only the types that the user has written.
 */
import { nearest } from "../../base/nearest.ts";
import { ts } from "../libraries.ts";
import { unwrapped } from "../translate/syntax.ts";
import { isStandard } from "./service.ts";
import { isData, isInferred, isObject, isVague, mayBeNumeric, mayFit } from "./types.ts";
import { isTyped, type ValueTypes } from "./value_types.ts";

const { TypeFlags } = ts;

export class Leniency {
  readonly checker: ts.TypeChecker;

  constructor(readonly types: ValueTypes) {
    this.checker = types.checker;
  }

  /** Whether `object`, an expression or a pattern, may have `key` after all. */
  mayHave(object: ts.Node, key: string): boolean {
    const { assignedKeys, listedKeys, optionalKeys, prototypeKeys } = this.types.survey;
    const types = this.types.of(object);
    const has = (type: ts.Type) => this.checker.getApparentType(type).getProperty(key);
    if (types.some((type) => isVague(type) || has(type))) return true;
    const text = object.getText();
    if (prototypeKeys.has(key) || this.types.isFilled(object) || this.#isDefaulted(object)) {
      return true;
    }
    // A global may have a key that is newer than TypeScript's declarations, so the real object is
    // asked too.
    if (/^[A-Z]\w*$/.test(text) && key in Object(Reflect.get(globalThis, text))) return true;
    const objects = types.filter(isObject);
    if (listedKeys.has(key) && objects.some((type) => isInferred(type) && !isData(type))) {
      return true;
    }
    if (
      assignedKeys.has(key) &&
      objects.some((type) => isInferred(type) || !this.types.isAnnotated(object))
    ) {
      return true;
    }
    return optionalKeys.has(key) && objects.some(isInferred) && !nearest(key, this.keysOf(object));
  }

  keysOf(object: ts.Node): string[] {
    return this.types.of(object).flatMap((type) =>
      this.checker.getApparentType(type).getProperties()
    ).filter((symbol) => !symbol.getJsDocTags().some(({ name }) => name === "deprecated")).map((
      { name },
    ) => name);
  }

  /** Whether the operator may give a sensible result for these operands. */
  mayCombine({ left, right, operatorToken }: ts.BinaryExpression): boolean {
    const [ours, theirs] = [this.types.of(left), this.types.of(right)];
    const only = (types: ts.Type[], flags: ts.TypeFlags) =>
      types.every((type) => type.flags & flags);
    const mixesBigInt = only(ours, TypeFlags.BigIntLike) && only(theirs, TypeFlags.NumberLike) ||
      only(ours, TypeFlags.NumberLike) && only(theirs, TypeFlags.BigIntLike);
    if (mixesBigInt) return false;
    if (this.types.mayBeNumeric(left) && this.types.mayBeNumeric(right)) return true;
    const isText = (type: ts.Type) =>
      this.checker.isTypeAssignableTo(type, this.checker.getStringType());
    return /^[<>]=?$/.test(operatorToken.getText()) && ours.some(isText) && theirs.some(isText);
  }

  /**
   * Whether two values may be equal. Different constants of the same type count as possibly equal,
   * since a constant in a template is often a setting that gets changed. That does not apply to a
   * value whose type is a declared union.
   */
  mayBeEqual(left: ts.Node, right: ts.Node, loosely: boolean): boolean {
    const [ours, theirs] = [this.types.of(left), this.types.of(right)];
    if (loosely && ours.some(mayBeNumeric) && theirs.some(mayBeNumeric)) return true;
    if (loosely && [...ours, ...theirs].some(({ flags }) => flags & TypeFlags.String)) return true;
    const isDeclared = (node: ts.Node) =>
      this.types.isAnnotated(node) && this.types.of(node).length > 1;
    if (isDeclared(left) || isDeclared(right)) return false;
    const kindOf = (type: ts.Type) => this.checker.getBaseTypeOfLiteralType(type);
    return ours.some((one) =>
      theirs.some((other) => isVague(other) || mayFit(this.checker, kindOf(one), kindOf(other)))
    );
  }

  /** Whether one of the possible types of `node` passes `test`, or is too vague to tell. */
  mayBe(node: ts.Node, test: (type: ts.Type) => unknown): boolean {
    return this.types.of(node).some((type) => isVague(type) || test(type));
  }

  /** Whether `value` may be assigned to `target`. Only a declared type can forbid that. */
  mayAssign(target: ts.Node, value: ts.Node): boolean {
    return !this.types.isAnnotated(target) ||
      this.mayFit(value, this.checker.getTypeAtLocation(target));
  }

  mayFit(value: ts.Node, type: ts.Type): boolean {
    // Elsewhere `{}` fits any type, since code may fill it later. A literal `{}` here is used while
    // it is still empty.
    if (ts.isObjectLiteralExpression(value) && value.properties.length === 0) {
      return this.checker.isTypeAssignableTo(this.checker.getTypeAtLocation(value), type);
    }
    return this.types.of(value).some((source) => mayFit(this.checker, source, type));
  }

  /** Whether the arguments may suit one of the callee's signatures. */
  mayCall(call: ts.CallExpression | ts.NewExpression): boolean {
    const kind = ts.isNewExpression(call) ? ts.SignatureKind.Construct : ts.SignatureKind.Call;
    const args = call.arguments ?? [];
    const signatures = this.types.of(call.expression)
      .flatMap((type) => this.checker.getSignaturesOfType(type, kind));
    return args.some(ts.isSpreadElement) || signatures.some((signature) => {
      const { declaration } = signature;
      if (!declaration || ts.isJSDocSignature(declaration)) return false;
      const parameters = declaration.parameters.filter(({ name }) => name.getText() !== "this");
      const rest = parameters.at(-1)?.dotDotDotToken ? parameters.at(-1) : undefined;
      const isMissing = (parameter: ts.ParameterDeclaration) =>
        isTyped(parameter) && parameter !== rest && !isInferredParameter(parameter) &&
        !this.checker.isOptionalParameter(parameter);
      if (parameters.slice(args.length).some(isMissing)) return false;
      return args.every((arg, index) => {
        const parameter = parameters[index] ?? rest;
        if (!parameter) return /\barguments\b/.test(declaration.getText());
        const symbol = signature.parameters[parameters.indexOf(parameter)]!;
        const type = this.checker.getTypeOfSymbol(symbol);
        return this.#mayPass(
          call,
          arg,
          parameter,
          parameter === rest && type.getNumberIndexType() || type,
        );
      });
    });
  }

  /** Whether `arg` is passed to a parameter with a declared type, outside the standard library. */
  isDeclaredFor(call: ts.CallExpression | ts.NewExpression, arg: ts.Node): boolean {
    const index = call.arguments?.findIndex((other) => other === arg) ?? -1;
    const parameter = this.checker.getResolvedSignature(call)?.parameters[index]?.valueDeclaration;
    return parameter !== undefined && isTyped(parameter) && !isStandard(parameter.getSourceFile());
  }

  #mayPass(
    call: ts.CallExpression | ts.NewExpression,
    arg: ts.Expression,
    parameter: ts.ParameterDeclaration,
    type: ts.Type,
  ): boolean {
    const { checker } = this;
    if (!isTyped(parameter)) return true;
    const takesText = /^Mucgly\.(?:warn|error)$/.test(call.expression.getText());
    if (!isStandard(parameter.getSourceFile()) && !takesText) return this.mayFit(arg, type);
    const callee = call.expression;
    const isDeclared = ts.isPropertyAccessExpression(callee) &&
      this.types.isAnnotated(callee.expression);
    const generic = isInferredParameter(parameter);
    const isFunction = (type: ts.Type) => type.getCallSignatures().length > 0;
    if (isFunction(type)) return this.mayBe(arg, isFunction);
    if (generic && (!isDeclared || !/^[TKV](?:\[\])?$/.test(parameter.type!.getText()))) {
      return true;
    }
    if (this.mayFit(arg, type)) return true;
    // The standard library converts numbers to text, and text to numbers.
    const takes = (wanted: ts.Type) => !generic && checker.isTypeAssignableTo(wanted, type);
    return takes(checker.getStringType()) && this.types.of(arg).some(mayBeNumeric) ||
      takes(checker.getNumberType()) &&
        (/^is(?:NaN|Finite)$/.test(callee.getText()) || this.types.mayBeNumeric(arg));
  }

  /** Whether `node` is a parameter whose type comes only from its default value. */
  #isDefaulted(node: ts.Node): boolean {
    const declaration = ts.isObjectBindingPattern(node)
      ? node.parent
      : this.types.declarationOf(unwrapped(node as ts.Expression));
    return declaration !== undefined && ts.isParameter(declaration) && !isTyped(declaration) &&
      declaration.initializer !== undefined;
  }
}

/** Whether a parameter belongs to the standard library and has a generic type, such as `T`. */
function isInferredParameter({ type }: ts.ParameterDeclaration): boolean {
  return type !== undefined && isStandard(type.getSourceFile()) &&
    /\b(?:[TUKVS]|T[A-Z]\w+)\b/.test(type.getText());
}
