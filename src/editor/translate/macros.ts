/**
 * Adds the code of single macros to the script, and reports macros that seem to lack the dot that
 * writes their value.
 */
import { bareName } from "../../languages/javascript/words.ts";
import { lateSignHint } from "../../syntax/hints.ts";
import type { Macro } from "../../syntax/tokens.ts";
import { type Finding, findingAt, placeIn } from "../finding.ts";
import { ts } from "../libraries.ts";
import { HOLE, type PlacedCode } from "../read/code.ts";
import type { MacroCode } from "../read/emitter.ts";
import { endingsFor, parse, type Parsed, syntaxError } from "./parse.ts";
import type { Context } from "./code_copier.ts";
import type { Framing } from "./script.ts";
import { emitStatements, namesDeclaredIn } from "./statements.ts";
import { hasEffect, isBoundBelow, unwrapped } from "./syntax.ts";
import { COMPUTED_CODE, type JobTranslation } from "./translation.ts";

/**
 * Parses `code` with the text of `framing` round it. Returns `undefined` if the code holds an inner
 * macro or has a syntax error, and reports the error. The names that such code seems to declare get
 * the type `any`.
 */
export function parseIn(
  translation: JobTranslation,
  { macro, unclosed }: MacroCode,
  code: PlacedCode,
  framing: Framing,
): Parsed | undefined {
  const parsed = parse(code.within(...framing));
  const isComputed = macro.nested && code.text.includes(HOLE);
  if (!parsed.error && !isComputed) return parsed;
  const { reading, names } = translation;
  const at = translation.cursorIn(code);
  for (const ending of at === undefined ? [] : endingsFor(code.text.slice(0, at))) {
    const mended = parse(code.slice(0, at).within(framing[0], ending + framing[1]));
    if (!mended.error) return mended;
  }
  if (!isComputed && !unclosed) {
    const finding = syntaxError(parsed);
    reading.findings.push({ ...finding, hint: lateSignHint(macro) ?? finding.hint });
  }
  for (const name of namesDeclaredIn(parsed)) {
    if (name.includes(HOLE)) names.noteUnseen();
    // The code becomes an expression of the script, where no declaration can stand.
    else if (/^[([]/.test(framing[0])) names.optional.add(name);
    else declareUntyped(translation, name);
  }
  if (isComputed && macro.kind === "code" || parsed.error === "too deep") names.noteUnseen();
}

/**
 * Emits an expression that stands for code which {@link parseIn} has refused. If an inner macro
 * takes the place of a value or of a part of a string, the keys around it can still be checked.
 */
export function emitUnknown(context: Context, { macro }: MacroCode, code: PlacedCode): void {
  const { main, names } = context.translation;
  const parsed = macro.nested ? parse(code) : undefined;
  if (!parsed || parsed.error) return main.add(`(${HOLE})`);
  main.add(`(async function ${COMPUTED_CODE}() {`);
  names.enter("once", true);
  emitStatements(context, parsed);
  names.leave();
  main.add(`}, ${HOLE})`);
}

export function declareUntyped(
  { names, main }: JobTranslation,
  name: string,
  local?: boolean,
): void {
  main.add(`let ${names.declare(name, local ? { local } : {}).id} = ${HOLE};\n`);
}

/**
 * Emits a macro that runs code or writes a value. If `apart` is set, a macro of one expression goes
 * into a function of its own, so that TypeScript need not follow the flow of control through it.
 */
export function emitMacro(context: Context, given: MacroCode, apart: boolean): void {
  const { translation, translation: { main } } = context;
  const { macro, code } = given;
  const parsed = macro.kind === "value" && asExpression(code) ||
    parseIn(translation, given, code, ["", ""]);
  if (!parsed) {
    emitUnknown(context, given, code);
    return main.add(";\n");
  }
  const [only, second] = parsed.tree.statements;
  if (macro.kind === "code") findDroppedText(translation, macro, parsed);
  if (!only || second || !ts.isExpressionStatement(only) || given.unclosed) {
    return emitStatements(context, parsed);
  }

  const { expression } = only;
  let framing: Framing | undefined;
  if (macro.kind === "value") {
    const message = "This gives undefined, which cannot be written";
    const place = parsed.code.place(expression.getStart(), expression.end);
    const finding = findingAt(place, "error", message, "for its effect alone, leave out the dot");
    if (ts.isCallExpression(unwrapped(expression))) framing = translation.probe("void", finding);
  } else if (bareName(code.text)) {
    framing = translation.probe("not a function", forgottenDot(macro, parsed, "value"));
  } else if (!hasEffect(expression)) {
    translation.reading.findings.push(forgottenDot(macro, parsed, "value"));
  }
  const isApart = apart && !/\b(?:source|pushinput)\b/.test(code.text);
  if (isApart) main.add("async () => {");
  emitStatements(context, parsed, {}, framing);
  if (isApart) main.add("};\n");
}

/**
 * Parses a value that starts like a block or a declaration, such as `{ a: 1 }`, as an expression.
 */
function asExpression(code: PlacedCode): Parsed | undefined {
  if (!/^\s*(?:\{|(?:async|function|class)\b)/.test(code.text) || code.text.includes(HOLE)) return;
  const parsed = parse(
    code.slice(0, code.text.trimEnd().replace(/;$/, "").length).within("(", "\n)"),
  );
  return parsed.error ? undefined : parsed;
}

/**
 * Reports each call of a defined block whose text is dropped, because the call is a whole
 * statement. Calls within functions are not examined.
 */
function findDroppedText(translation: JobTranslation, macro: Macro, parsed: Parsed): void {
  const { names, main, reading } = translation;
  const isBare = bareName(parsed.code.text) !== undefined;
  const visit = (node: ts.Node): void => {
    if (ts.isFunctionLike(node)) return;
    if (!ts.isExpressionStatement(node)) return void ts.forEachChild(node, visit);
    const call = unwrapped(node.expression);
    const callee = ts.isCallExpression(call) ? call.expression : isBare ? call : undefined;
    if (!callee || !ts.isIdentifier(callee) || isBoundBelow(undefined, callee)) return;
    const use = names.use(callee.text);
    main.add(() => {
      const meaning = names.resolve(use);
      if (typeof meaning === "object" && meaning.block?.writes) {
        reading.findings.push(forgottenDot(macro, parsed, "text"));
      }
      return "";
    });
  };
  visit(parsed.tree);
}

function forgottenDot(macro: Macro, { code }: Parsed, what: "value" | "text"): Finding {
  const { pair, rules } = macro;
  const finding = findingAt(
    placeIn(code.origin, macro),
    rules.slipsFail ? "error" : "warning",
    what === "value"
      ? "This code has no effect, and its value is not written"
      : "The text of this defined block is not written",
    `to write it, put a dot before it: ${pair.beg}.…${pair.end}`,
  );
  return { ...finding, slip: "dot" };
}
