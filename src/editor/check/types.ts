/**
 * Answers questions about TypeScript's types. In doubt, each gives the answer that leads to no
 * finding.
 */
import { ts } from "../libraries.ts";
import { NUMERAL } from "../read/data_types.ts";
import { VIRTUAL } from "../translate/translation.ts";

const { TypeFlags } = ts;

/** Returns the types that a union consists of, or else the type itself. */
export function alternativesOf(type: ts.Type): readonly ts.Type[] {
  return type.isUnion() ? type.types : [type];
}

/**
 * Whether a type says nothing about its values. That includes `never`, which TypeScript gives when
 * it has narrowed a type too far.
 */
export function isVague(type: ts.Type): boolean {
  const vague = TypeFlags.Any | TypeFlags.Unknown | TypeFlags.Never | TypeFlags.Null |
    TypeFlags.Undefined;
  if (type.flags & vague) return true;
  const isLiteral = type.symbol === undefined || type.symbol.name.startsWith("__");
  return (type.flags & TypeFlags.Object) !== 0 && isLiteral && type.getProperties().length === 0 &&
    type.getCallSignatures().length === 0 && !type.getStringIndexType();
}

function isNumeral(type: ts.Type): boolean {
  return type.getProperty(NUMERAL) !== undefined;
}

export function isObject(type: ts.Type): boolean {
  const kinds = TypeFlags.Object | TypeFlags.Intersection | TypeFlags.TypeParameter;
  return (type.flags & kinds) !== 0 && !isNumeral(type);
}

export function isIterable(checker: ts.TypeChecker, type: ts.Type): boolean {
  return checker.getApparentType(type).getProperties()
    .some(({ escapedName }) => /^__@(?:iterator|asyncIterator)@/.test(`${escapedName}`));
}

/** Whether arithmetic on a value of this type may give a sensible result. */
export function mayBeNumeric(type: ts.Type): boolean {
  return alternativesOf(type).some((member) =>
    member.flags & (TypeFlags.NumberLike | TypeFlags.BigIntLike | TypeFlags.BooleanLike) ||
    isVague(member) || isNumeral(member) || member.symbol?.name === "Date"
  );
}

/** Whether this is the type of an object in a data file. */
export function isData(type: ts.Type): boolean {
  if (type.isIntersection()) return type.types.some(isData);
  return type.symbol?.declarations?.[0]?.getSourceFile().fileName.startsWith(`${VIRTUAL}/data/`) ??
    false;
}

/** Whether this is the type of an object in a data file that TypeScript takes to have every key. */
export function isDictionary(type: ts.Type): boolean {
  return isData(type) && type.getStringIndexType() !== undefined;
}

/**
 * Whether this type was inferred from an object in code or in data, so that code may add keys to
 * it.
 */
export function isInferred(type: ts.Type): boolean {
  const declaration = type.symbol?.declarations?.[0];
  return isData(type) || declaration === undefined || !ts.isInterfaceDeclaration(declaration) &&
      !ts.isTypeLiteralNode(declaration);
}

/** Whether some value of type `source` may also be a value of type `target`. */
export function mayFit(
  checker: ts.TypeChecker,
  source: ts.Type,
  target: ts.Type,
  depth = 0,
): boolean {
  if (isVague(source) || depth > 5 || checker.isTypeAssignableTo(source, target)) return true;
  const fits = (source: ts.Type, target: ts.Type) => mayFit(checker, source, target, depth + 1);
  if (source.isUnion() || target.isUnion()) {
    return alternativesOf(source).some((one) =>
      alternativesOf(target).some((other) => mayFit(checker, one, other, depth))
    );
  }
  if (!isObject(target)) {
    const base = checker.getBaseTypeOfLiteralType(target);
    return !source.isLiteral() && base !== target && checker.isTypeAssignableTo(source, base);
  }
  if (checker.isArrayLikeType(target)) {
    const [item, wanted] = [source.getNumberIndexType(), target.getNumberIndexType()];
    return checker.isArrayLikeType(source) && (!item || !wanted || fits(item, wanted));
  }
  if (!isObject(source) || target.getCallSignatures().length > 0) return false;
  const wanted = target.getProperties();
  return wanted.some(({ name }) => source.getProperty(name)) && wanted.every((property) => {
    const found = source.getProperty(property.name);
    return found
      ? fits(checker.getTypeOfSymbol(found), checker.getTypeOfSymbol(property))
      : (property.flags & ts.SymbolFlags.Optional) !== 0;
  });
}
