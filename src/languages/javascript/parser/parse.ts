/**
 * Parses JavaScript or TypeScript with acorn, so that every offset in the tree is one in the code
 * as typed.
 */
import defer * as plugIn from "npm:@sveltejs/acorn-typescript@1.0.13";
import { type Options, Parser, type Program } from "npm:acorn@8.19.0";
import { builtin } from "../../../base/builtin.ts";
import type { Code } from "../../language.ts";
import { Unparsable } from "../hints.ts";
import { blankTypes } from "./blank_types.ts";
import { mayHaveTypeArguments } from "../words.ts";

export interface Parsed {
  readonly tree: Program;
  /** The code that the tree describes: as typed, with types blanked out. */
  readonly text: string;
  readonly typed: boolean;
}

const OPTIONS: Options = {
  ecmaVersion: "latest",
  sourceType: "module",
  allowReturnOutsideFunction: true,
};

/**
 * The parser sees `@name` as the identifier `$name`. Every such `@` is masked, those in strings
 * too: the tree tells which ones are code, and the text that runs is cut from the original.
 */
export const AT_SIGN = /@(?=[\p{ID_Start}_$])/gu;

/** Blanks out the types of code whose `@` signs are masked, or gives `undefined` if it cannot. */
export type Strip = (text: string) => string | undefined;

/** Parses JavaScript or TypeScript. Every offset in the result is an offset in `code`. */
export function parse(code: Code, strip: Strip = stripTypes): Parsed {
  const parsed = tryParse(code.text, undefined, strip);
  if (parsed) return parsed;
  throw syntaxError(code);
}

/**
 * Parses code, or gives `undefined`. `ambiguous` says that the text may be valid both as JavaScript
 * and as TypeScript, and is then meant as TypeScript.
 */
export function tryParse(
  original: string,
  ambiguous: boolean = mayHaveTypeArguments(original),
  strip: Strip = stripTypes,
): Parsed | undefined {
  const plain = ambiguous ? undefined : parsePlain(original);
  if (plain) return plain;
  const masked = original.replace(AT_SIGN, "$");
  const stripped = strip(masked) ?? masked;
  const tree = parsePlain(stripped)?.tree;
  if (!tree && strip !== stripTypes) return tryParse(original, true);
  const text = stripped.replace(/\$/g, (_, offset) => original[offset]!);
  return tree && { tree, text, typed: stripped !== masked };
}

/**
 * Parses JavaScript without types. A `script` need not be in strict mode, and has no `import` or
 * `export`.
 */
export function parsePlain(
  text: string,
  sourceType: "module" | "script" = "module",
): Parsed | undefined {
  const masked = text.replace(AT_SIGN, "$");
  const { tree } = outcomeOf(() => Parser.parse(masked, { ...OPTIONS, sourceType }));
  return tree && { tree, text, typed: false };
}

/** Strips the types that acorn's plug-in can read, which starts sooner than Deno's stripper. */
export function stripEverydayTypes(text: string): string | undefined {
  const { tree } = parseTyped(text);
  return tree && blankTypes(tree, text);
}

export function stripTypes(text: string): string | undefined {
  try {
    return builtin("node:module").stripTypeScriptTypes(text);
  } catch {
    return undefined;
  }
}

interface Outcome {
  tree?: Program;
  error?: SyntaxError & { pos: number };
}

function outcomeOf(parse: () => Program): Outcome {
  try {
    return { tree: parse() };
  } catch (error) {
    if (!(error instanceof SyntaxError) || !("pos" in error)) throw error;
    return { error: error as Outcome["error"] };
  }
}

let typedParser: typeof Parser | undefined;

function parseTyped(text: string): Outcome {
  // The plug-in is typed against its own copy of acorn's declarations.
  const parser = typedParser ??= Parser
    .extend(plugIn.tsPlugin() as never);
  return outcomeOf(() => parser.parse(text, { ...OPTIONS, locations: true }));
}

/**
 * Makes the error for code that does not parse. Deno's type stripper gives no position, so acorn's
 * TypeScript plug-in is asked for one.
 */
export function syntaxError(code: Code): Unparsable {
  const masked = code.text.replace(AT_SIGN, "$");
  const stripped = stripTypes(masked) ?? masked;
  const plain = outcomeOf(() => Parser.parse(stripped, OPTIONS)).error!;
  const typed = parseTyped(masked);
  if (typed.tree && stripped === masked && /\b(?:enum|namespace|constructor)\b/.test(masked)) {
    const what = "In a macro, types are only stripped: " +
      "enum, namespace and parameter properties belong in a file that is sourced or imported";
    return new Unparsable(what, code, plain.pos);
  }
  const { message, pos } = typed.error && typed.error.pos > plain.pos ? typed.error : plain;
  const atEnd = pos >= masked.trimEnd().length;
  const reason = atEnd ? "the code ends too early" : message.replace(/\.? \(\d+:\d+\)$/, "");
  return new Unparsable(`Syntax error: ${reason[0]!.toLowerCase()}${reason.slice(1)}`, code, pos);
}
