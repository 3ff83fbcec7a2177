/**
 * Gets TypeScript's diagnostics for a job, drops the false alarms, and turns the rest into findings
 * that point into the templates.
 */
import { nearest } from "../../base/nearest.ts";
import { filterHint } from "../../languages/javascript/foreign_hints.ts";
import { type Finding, findingAt } from "../finding.ts";
import { ts } from "../libraries.ts";
import { HOLE } from "../read/code.ts";
import { asTyped, MARK } from "../translate/scopes.ts";
import { nodeAt, unwrapped } from "../translate/syntax.ts";
import { COMPUTED_CODE, type JobTranslation, type Probe } from "../translate/translation.ts";
import { Arguments } from "./arguments.ts";
import * as codes from "./codes.ts";
import { Excuses } from "./excuses.ts";
import { Leniency } from "./leniency.ts";
import { isAccess, keyOf } from "./survey.ts";
import { alternativesOf, isData, isDictionary, isIterable, isVague } from "./types.ts";
import { valueTypesOf } from "./value_types.ts";

export function typeFindings(translation: JobTranslation, service: ts.LanguageService): Finding[] {
  const program = service.getProgram()!;
  const types = valueTypesOf(translation, program);
  const { survey } = types;
  const diagnostics = survey.files.flatMap((file) => program.getSemanticDiagnostics(file));
  const judge = new Judge(translation, new Leniency(types));
  return [
    ...diagnostics.map((diagnostic) => judge.diagnostic(diagnostic)),
    ...survey.probes.map(({ index, value }) => judge.probe(index, value)),
    ...survey.patterns.flatMap((pattern) => judge.pattern(pattern)),
    ...survey.quotedReads.map((access) => judge.quotedRead(access)),
    ...new Arguments(types).misspellings().map(({ key, type, meant }) =>
      judge.noSuchKey(key, key.getText(), type, meant)
    ),
  ].filter((finding) => finding !== undefined);
}

/**
 * Whether `node` is in code that holds an inner macro. The inner macro's output may change the
 * number of arguments or the type of a string, so only keys are checked in such code.
 */
function isComputed(node: ts.Node): boolean {
  return !!ts.findAncestor(
    node,
    (up) => ts.isFunctionExpression(up) && up.name?.text === COMPUTED_CODE,
  );
}

/**
 * Each public method takes one possible error, and returns a finding for it, or `undefined` if the
 * code may be right.
 */
class Judge {
  readonly #checker: ts.TypeChecker;
  readonly #excuses: Excuses;

  constructor(readonly translation: JobTranslation, readonly leniency: Leniency) {
    this.#checker = leniency.checker;
    this.#excuses = new Excuses(translation.names, leniency);
  }

  diagnostic(
    { file, start = 0, length = 0, code, messageText }: ts.Diagnostic,
  ): Finding | undefined {
    if (!file || codes.IGNORED.has(code)) return;
    const node = nodeAt(file, start, start + length);
    if (codes.MISSING_KEY.has(code)) return this.#missingKey(node, code);
    if (code >= 7000 && code < 8000 || isComputed(node) || this.#excuses.applyTo(node, code)) {
      return;
    }
    const script = this.translation.scripts.get(file.fileName)!;
    if (code === codes.TOO_LARGE) {
      const place = script.placeOf(0, file.end)!;
      return findingAt(
        place,
        "note",
        "Types are checked only in part: the code has too many branches",
      );
    }
    const place = script.placeOf(start, start + length);
    const [message, ...details] = asTyped(ts.flattenDiagnosticMessageText(messageText, "\n"))
      .split("\n").map((line) => line.trim().replace(/\.$/, ""));
    const hint = codes.NOT_A_NUMBER.has(code)
      ? this.#filterHint(node.parent) ?? "Number(…) converts text, and -D NAME:=1 sets a number"
      : node.getText() === `${MARK}Body`
      ? "the body of a :call is its last argument"
      : details.at(-1);
    return place && findingAt(place, "error", message!, hint);
  }

  probe(index: number, value: ts.Expression): Finding | undefined {
    const { kind, finding } = this.translation.probes[index]!;
    // `#givesNothing` comes first because it is cheaper, and nearly always decides.
    const holds = (kind !== "void" || this.#givesNothing(unwrapped(value) as ts.CallExpression)) &&
      !this.leniency.mayBe(value, (type) => !this.#isOfKind(kind, type));
    return holds ? finding : undefined;
  }

  /**
   * Reports the keys in a destructuring pattern that a dictionary in the data lacks. TypeScript
   * itself accepts any key on a dictionary.
   */
  pattern(pattern: ts.ObjectBindingPattern): (Finding | undefined)[] {
    if (!isDictionary(this.#checker.getTypeAtLocation(pattern))) return [];
    return pattern.elements.map(({ propertyName: key }) =>
      key && ts.isIdentifier(key) ? this.#missingKey(key) : undefined
    );
  }

  /**
   * Reports a `map["key"]` whose key a dictionary in the data lacks. TypeScript itself accepts any
   * key on a dictionary.
   */
  quotedRead(access: ts.ElementAccessExpression): Finding | undefined {
    const isCheckable = isDictionary(this.#checker.getTypeAtLocation(access.expression)) &&
      !keyOf(access)!.includes(HOLE);
    return isCheckable ? this.#missingKey(access.argumentExpression) : undefined;
  }

  /**
   * Returns a hint if `operation` looks like a filter of another template language, as in
   * `name | upper`.
   */
  #filterHint(operation: ts.Node): string | undefined {
    const isPiped = ts.isBinaryExpression(operation) &&
      this.#checker.getTypeAtLocation(operation.right).getCallSignatures().length > 0;
    return isPiped ? filterHint(asTyped(operation.getText())) : undefined;
  }

  /**
   * Whether a call surely gives `undefined`. A function that always throws has the same type, and
   * so one that may throw does not count.
   */
  #givesNothing(call: ts.CallExpression): boolean {
    const signature = this.#checker.getResolvedSignature(call);
    return signature !== undefined && this.#isOfKind("void", signature.getReturnType()) &&
      !/\bthrow\b|\berror\(/.test(signature.declaration?.getText() ?? "") &&
      !this.leniency.types.survey.variableValues.has(call.expression.getText());
  }

  #isOfKind(kind: Probe["kind"], type: ts.Type): boolean {
    const checker = this.#checker;
    if (type.flags & ts.TypeFlags.Instantiable) return false;
    if (kind === "not a function") {
      return type.getCallSignatures().length === 0 && type.symbol?.name !== "Function";
    }
    const awaited = checker.getAwaitedType(type) ?? type;
    if (kind === "void") return (awaited.flags & ts.TypeFlags.Void) !== 0;
    return !alternativesOf(awaited).some((member) =>
      isVague(member) || isIterable(checker, member)
    );
  }

  #missingKey(node: ts.Node, code?: number): Finding | undefined {
    const access = ts.isElementAccessExpression(node) && code === 7053 ? node : node.parent;
    // A key in the pattern of an assignment is not checked.
    if (!isAccess(access) && !ts.isBindingElement(access)) return;
    const object = isAccess(access) ? access.expression : access.parent;
    const key = isAccess(access) ? keyOf(access) : (node as ts.Identifier).text;
    if (key === undefined || key.includes(MARK)) return;
    const type = this.#checker.getTypeAtLocation(object);
    const isOpen = (type: ts.Type) =>
      type.getStringIndexType() && !isData(type) ||
      /^\d+$/.test(key) && type.getNumberIndexType();
    if (alternativesOf(type).some(isOpen) || this.leniency.mayHave(object, key)) return;

    const at = ts.isElementAccessExpression(access) ? access.argumentExpression : node;
    return this.noSuchKey(at, key, type, nearest(key, this.leniency.keysOf(object)));
  }

  noSuchKey(
    at: ts.Node,
    key: string,
    type: ts.Type,
    meant: string | undefined,
  ): Finding | undefined {
    const place = this.translation.scripts.get(at.getSourceFile().fileName)!.placeOf(
      at.getStart(),
      at.end,
    );
    const shown = asTyped(this.#checker.typeToString(this.#checker.getBaseTypeOfLiteralType(type)));
    // An inner macro writes some keys of this type, so the key may exist.
    if (shown.includes(HOLE)) return;
    const hint = meant
      ? `did you mean ${meant}?`
      : type.symbol?.name === "Promise"
      ? "await it first"
      : undefined;
    return place &&
      findingAt(place, "error", `Property '${key}' does not exist on type '${shown}'`, hint);
  }
}
