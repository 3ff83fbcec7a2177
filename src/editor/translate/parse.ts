/** Parses each piece of code by itself, so that a broken piece cannot spoil the whole script. */
import { BoundedMap } from "../../base/bounded_map.ts";
import { quietly } from "../../files/os.ts";
import { syntaxHint, Unparsable } from "../../languages/javascript/hints.ts";
import { AT_SIGN } from "../../languages/javascript/parser/parse.ts";
import { type Finding, findingAt } from "../finding.ts";
import { ts } from "../libraries.ts";
import { HOLE, type PlacedCode } from "../read/code.ts";
import { roleOf } from "./syntax.ts";

interface Syntax {
  /** The syntax tree. For broken code, it holds as much as the parser could make out. */
  readonly tree: ts.SourceFile;
  readonly error: ts.DiagnosticWithLocation | "too deep" | undefined;
}

export interface Parsed extends Syntax {
  readonly code: PlacedCode;
}

/**
 * Caches the trees of recent code. A keystroke changes one macro, and the others need not be parsed
 * again.
 */
const cache = new BoundedMap<string, Syntax>(4096);
const MAX_KEPT_LENGTH = 4096;

export function parse(code: PlacedCode): Parsed {
  const { text } = code;
  const syntax = cache.get(text) ?? parseText(text);
  if (text.length <= MAX_KEPT_LENGTH) cache.set(text, syntax);
  return { code, tree: syntax.tree, error: syntax.error };
}

/**
 * Parses code with each `@name` replaced by `$name`. If that fails and the code has a class, it is
 * parsed again with `@` taken as the start of a decorator.
 */
function parseText(typed: string): Syntax {
  const text = typed.replace(/^#!/, "//");
  let parsed = attempt(text.replace(AT_SIGN, "$"));
  if (parsed.error && /\bclass\b/.test(text)) parsed = withDecorators(text) ?? parsed;
  if (parsed.tree.text === text || parsed.error === "too deep") return parsed;
  restoreStrings(parsed.tree, text);
  return hasStraySign(parsed.tree, text) ? attempt(text) : parsed;
}

/**
 * Parses with each `@` taken for a decorator. At a syntax error, the nearest `@` before the error
 * is taken for a variable instead, and the parse is repeated.
 */
function withDecorators(text: string): Syntax | undefined {
  for (;;) {
    const parsed = attempt(text);
    const { error } = parsed;
    if (typeof error !== "object") return parsed;
    const sign = [...text.matchAll(AT_SIGN)].findLast(({ index }) => index <= error.start);
    if (!sign) return;
    text = `${text.slice(0, sign.index)}$${text.slice(sign.index + 1)}`;
  }
}

/** Deeper code is not checked, because the later steps and TypeScript recurse over the tree. */
const MAX_DEPTH = 400;

function attempt(text: string): Syntax {
  const tree = quietly(() => treeOf(text));
  if (!tree || isDeeper(tree, MAX_DEPTH)) return { tree: treeOf(""), error: "too deep" };
  // This field is private, but the public way to a file's syntax errors needs a whole program.
  const { parseDiagnostics } = tree as unknown as { parseDiagnostics: ts.DiagnosticWithLocation[] };
  return { tree, error: parseDiagnostics[0] };
}

function isDeeper(node: ts.Node, limit: number): boolean {
  return limit === 0 || (ts.forEachChild(node, (child) => isDeeper(child, limit - 1)) ?? false);
}

function treeOf(text: string): ts.SourceFile {
  return ts.createSourceFile("macro.mts", text, {
    languageVersion: ts.ScriptTarget.Latest,
    jsDocParsingMode: ts.JSDocParsingMode.ParseNone,
    setExternalModuleIndicator: (file) => Object.assign(file, { externalModuleIndicator: true }),
  }, true);
}

/** Whether an `@` was replaced where it cannot mark a variable, as in `a.@b` or `a@b`. */
function hasStraySign(node: ts.Node, text: string): boolean {
  if (!ts.isIdentifier(node)) {
    return ts.forEachChild(node, (child) => hasStraySign(child, text)) ?? false;
  }
  const sign = text.slice(node.getStart(), node.end).lastIndexOf("@");
  return sign > 0 || sign === 0 && roleOf(node) !== "value";
}

/** Puts the `@` back into strings such as `"@scope/package"`, where it was replaced by `$`. */
function restoreStrings(node: ts.Node, text: string): void {
  if (!ts.isStringLiteralLike(node)) {
    return void ts.forEachChild(node, (child) => restoreStrings(child, text));
  }
  const scanner = ts.createScanner(
    ts.ScriptTarget.Latest,
    true,
    undefined,
    text,
    undefined,
    node.pos,
  );
  scanner.scan();
  node.text = scanner.getTokenValue();
}

export function syntaxError({ code, error }: Parsed): Finding {
  if (error === "too deep") {
    return findingAt(code.place(0), "note", "This code is not checked: it nests too deep");
  }
  const [from, to] = code.typed;
  const typed = code.slice(from, to);
  const { length } = typed.text.trimEnd();
  const offset = Math.max(0, Math.min(error!.start - from, length));
  const said = ts.flattenDiagnosticMessageText(error!.messageText, " ").replace(/\.$/, "");
  const isUnterminated = said.startsWith("Unterminated");
  const reason = offset === length && !isUnterminated
    ? "the code ends too early"
    : said[0]!.toLowerCase() + said.slice(1);
  const locate = () => code.origin.source.locate(0);
  const hint = syntaxHint(
    new Unparsable(reason, { text: typed.text, locate, detached: () => locate }, offset),
  );
  const place = typed.place(offset, Math.min(offset + error!.length, length));
  return findingAt(place, "error", `Syntax error: ${reason}`, hint);
}

/** Returns endings that may make half-typed code parse, such as its missing closing brackets. */
export function endingsFor(text: string): string[] {
  const closers: string[] = [];
  for (const [sign] of text.matchAll(/\\.|\$\{|[()[\]{}"'`]|(?<=^|\s)\/\/.*/g)) {
    const open = closers.at(-1);
    if (sign === open) closers.pop();
    else if (open === '"' || open === "'" || open === "`" && sign !== "${") continue;
    else if (sign in CLOSERS) closers.push(CLOSERS[sign]!);
  }
  const inString = /["'`]/.test(closers.at(-1) ?? "");
  const hole = inString || /[\w$]$/.test(text) ? "" : HOLE;
  const [first = "", ...others] = closers.reverse();
  const rest = others.join("");
  return [
    hole + first + rest,
    `${hole}${first} {}${rest}`,
    `${hole}: 0${first}${rest}`,
    `${hole};${first} {}${rest}`,
  ];
}

const CLOSERS: Record<string, string> = {
  "(": ")",
  "[": "]",
  "{": "}",
  "${": "}",
  '"': '"',
  "'": "'",
  "`": "`",
};
