/**
 * Adds the headers of blocks to the script. A header is the argument of a command such as `:for`.
 */
import { Fault } from "../../base/fault.ts";
import {
  BODY,
  callHeader,
  functionHeader,
  loopHeader,
} from "../../languages/javascript/headers.ts";
import { findingAt, placeIn } from "../finding.ts";
import { ts } from "../libraries.ts";
import { HOLE, type PlacedCode } from "../read/code.ts";
import type { MacroCode } from "../read/emitter.ts";
import { declareUntyped, emitUnknown, parseIn } from "./macros.ts";
import { parse } from "./parse.ts";
import { CodeCopier, type Context } from "./code_copier.ts";
import { type Binding, MARK } from "./scopes.ts";
import type { Framing } from "./script.ts";
import { emitStatements } from "./statements.ts";
import { boundBy } from "./syntax.ts";

/**
 * Returns the result of `read`. A `Fault` that it throws is reported, unless the header is half
 * written or holds an inner macro.
 */
function attempt<T>(
  { translation: { reading } }: Context,
  given: MacroCode,
  read: () => T,
): T | undefined {
  const before = reading.findings.length;
  const result = reading.attempt(placeIn(given.code.origin, given.macro), read);
  if (given.unclosed || given.macro.nested) reading.findings.length = before;
  return result;
}

/** Emits `code` as one expression. `edit` may change it further. */
export function emitExpression(
  context: Context,
  given: MacroCode,
  code: PlacedCode = given.code,
  framing: Framing = ["(", "\n)"],
  edit?: (copier: CodeCopier, expression: ts.Expression) => void,
): void {
  const { translation, translation: { main, cursor } } = context;
  const trimmed = code.slice(0, code.text.replace(/;\s*$/, "").length);
  // A missing condition has been reported already.
  const isMissing = code.text.trim() === "" && code === given.code && !cursor;
  const parsed = isMissing ? undefined : parseIn(translation, given, trimmed, framing);
  const [statement, second] = parsed?.tree.statements ?? [];
  const isWhole = (node: ts.Node) =>
    ts.isParenthesizedExpression(node) || ts.isArrayLiteralExpression(node);
  if (
    !statement || second || !ts.isExpressionStatement(statement) || !isWhole(statement.expression)
  ) {
    if (!parsed) return emitUnknown(context, given, trimmed.within(...framing));
    translation.reading.error(
      placeIn(given.code.origin, given.macro),
      "Syntax error: its brackets do not match",
    );
    return main.add(`(${HOLE})`);
  }
  const copier = new CodeCopier(context, parsed!, main, parsed!.tree);
  copier.visit(statement);
  edit?.(copier, statement.expression);
  copier.emit();
}

/** Emits a condition, which may have statements before its last expression. */
export function emitTest(context: Context, given: MacroCode): void {
  const { code } = given;
  const hasStatements = code.text.includes(";") && parse(code).tree.statements.length > 1;
  if (!hasStatements) return emitExpression(context, given);
  const { main, names } = context.translation;
  const parsed = parseIn(context.translation, given, code, ["", ""]);
  main.add("(async () => {");
  names.enter("once", false);
  if (parsed) emitStatements(context, parsed);
  for (const name of names.leave().keys()) names.optional.add(name);
  main.add(`}, ${HOLE})`);
}

/** Emits the values of a `:when` as the labels of a `switch`. */
export function emitLabels(context: Context, given: MacroCode): void {
  const { main } = context.translation;
  main.add("case ");
  emitExpression(context, given, given.code, ["[", "\n]"], (copier, list) => {
    if (!ts.isArrayLiteralExpression(list) || list.elements.length === 0) return;
    const { elements } = list;
    if (elements.some((item) => ts.isSpreadElement(item) || ts.isOmittedExpression(item))) {
      return copier.replaceRange(list.end - 1, list.end, "] as any");
    }
    copier.replaceRange(0, 1, "");
    for (const [index, { end }] of elements.entries()) {
      const next = elements[index + 1];
      copier.replaceRange(end, next?.pos ?? list.end, next ? ": case " : "");
    }
  });
  // Without the semicolon, `(a): {` would be read as the start of an arrow function.
  main.add(":;\n");
}

/**
 * Emits the items of a `:for`. Returns a function that declares the loop's names, to be called
 * within its body.
 */
export function emitLoop(context: Context, given: MacroCode): () => void {
  const { translation, translation: { main, names } } = context;
  const { code } = given;
  const header = attempt(
    context,
    given,
    () => loopHeader(code.text, ({ text }) => requireArrow(code, text)),
  );
  if (!header) return () => declareWords(context, code);
  const { shift, text } = header.items;
  const items = code.slice(shift, shift + text.length);
  const [before, after] = translation.probe(
    "not iterable",
    findingAt(
      items.place(Math.max(0, text.search(/\S/)), text.trimEnd().length),
      "error",
      "Cannot loop over this: it is not iterable",
      "for an object, use Object.entries(…); for a count, Array(n).keys()",
    ),
  );
  const { id } = names.declare(`${MARK}Items`, { local: true });
  const item = `null as ${MARK}Item<typeof ${id}>`;
  main.add(`const ${id} = ${before}`);
  emitExpression(context, given, items);
  main.add(`${after};\n`);
  return () => {
    const lead = /^\s*(?:\(\s*)?(?:(?:const|let|var)\b\s*)?/.exec(code.text)![0].length;
    const pattern = parseIn(translation, given, code.slice(lead, shift - 2), [
      "let ",
      `\n= ${item}`,
    ]);
    if (pattern) emitStatements(context, pattern, { local: true });
  };
}

/**
 * Throws unless `arrow` parses. `loopHeader` uses this to test whether it has found the loop's
 * pattern.
 */
function requireArrow(code: PlacedCode, arrow: string): string[] {
  if (!parse(code.slice(0, 0).within(arrow, "")).error) return [];
  throw new Fault("Cannot read this loop: it takes the form :for PATTERN of EXPR");
}

/**
 * Declares each unknown word of a broken header as a variable of type `any`, since the word may
 * have been meant as a local name.
 */
function declareWords({ translation }: Context, code: PlacedCode): void {
  if (code.text.includes(HOLE)) translation.names.noteUnseen();
  for (const [word] of code.text.matchAll(/[\p{ID_Start}_$][\p{ID_Continue}$]*/gu)) {
    if (!translation.names.current(word) && !translation.isBuiltin(word)) {
      declareUntyped(translation, word, true);
    }
  }
}

/**
 * Declares a defined block, and opens its function and its scope. Returns whether it has a return
 * type.
 */
export function openDefinition(
  context: Context,
  given: MacroCode,
  block: Binding["block"],
): boolean {
  const { translation, translation: { main, names } } = context;
  const { code, macro } = given;
  const header = attempt(context, given, () => functionHeader(code.text, () => []));
  const framing: Framing = [
    "function ",
    code.text.replace(/\/\/.*/, "").includes("(") ? "\n{}" : "\n() {}",
  ];
  const parsed = header && parseIn(translation, given, code, framing);
  const [fn] = parsed?.tree.statements ?? [];
  if (!fn || !ts.isFunctionDeclaration(fn) || !fn.name || !fn.body) {
    const name = /^\s*([\w$]+)/.exec(code.text)?.[1];
    if (name && !header) declareUntyped(translation, name);
    names.enter("define", macro.rules.blockScopes);
    main.add("void function () {");
    declareWords(context, code);
    return false;
  }
  const copier = new CodeCopier(context, parsed!, main, fn);
  copier.declare(fn.name, { block });
  names.enter("define", macro.rules.blockScopes);
  for (const parameter of fn.parameters) {
    const bound = boundBy(parameter.name);
    copier.visit(parameter, bound);
    for (const name of bound) copier.declare(name, { local: true });
  }
  for (const node of [...fn.typeParameters ?? [], ...fn.type ? [fn.type] : []]) {
    copier.visit(node);
  }
  copier.emit(0, fn.body.getStart() + 1);
  return fn.type !== undefined;
}

/** Emits the call that a `:call` makes, with its body as a further argument. */
export function emitCall(context: Context, given: MacroCode): void {
  const { code } = given;
  const text = attempt(context, given, () => callHeader(code.text))?.text;
  // If the cursor is in the header, the code is cut off and completed there, so the body cannot be
  // added as an argument.
  if (context.translation.cursorIn(code) !== undefined) emitExpression(context, given);
  else if (text !== undefined) {
    let shared = 0;
    while (shared < code.text.length && text[shared] === code.text[shared]) shared++;
    const rest = text.slice(shared).replace(BODY, () => `${MARK}Body`);
    emitExpression(context, given, code.slice(0, shared), ["(", `${rest})`]);
  }
  context.translation.main.add(";\n");
}
