import type { AcornOptions, Program } from "../libraries.ts";
import { builtin } from "../../../base/libraries.ts";
import { ACORN, ACORN_TYPESCRIPT } from "../libraries.ts";
import type { Code } from "../../language.ts";
import { Unparsable } from "../hints.ts";
import { mayHaveTypeArguments } from "../words.ts";

export interface Parsed {
  readonly tree: Program;
  /** The code that the tree describes: as typed, with types blanked out. */
  readonly text: string;
  readonly typed: boolean;
}

const OPTIONS: AcornOptions = {
  ecmaVersion: "latest",
  sourceType: "module",
  allowReturnOutsideFunction: true,
};

/**
 * The parser sees `@name` as the identifier `$name`. Every such `@` is masked, those in strings
 * too: the tree tells which ones are code, and the text that runs is cut from the original.
 */
const AT_SIGN = /@(?=[\p{ID_Start}_$])/gu;

/** Parses JavaScript or TypeScript. Every offset in the result is an offset in `code`. */
export function parse(code: Code): Parsed {
  const masked = code.text.replace(AT_SIGN, "$");
  const ambiguous = mayHaveTypeArguments(masked);
  const plain = ambiguous ? undefined : attempt(masked);
  if (plain) return { tree: plain, text: code.text, typed: false };

  const stripped = stripTypes(masked) ?? masked;
  const tree = attempt(stripped);
  if (!tree) throw syntaxError(code, masked, stripped);
  const text = stripped.replace(/\$/g, (_, offset) => code.text[offset]!);
  return { tree, text, typed: stripped !== masked };
}

function attempt(text: string): Program | undefined {
  return rejection(() => ACORN.module.parse(text, OPTIONS)).tree;
}

function stripTypes(text: string): string | undefined {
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

function rejection(parse: () => Program): Outcome {
  try {
    return { tree: parse() };
  } catch (error) {
    if (!(error instanceof SyntaxError) || !("pos" in error)) throw error;
    return { error: error as Outcome["error"] };
  }
}

/** The type stripper gives no position, so a parser that knows TypeScript is asked for one. */
function syntaxError(code: Code, masked: string, stripped: string): Unparsable {
  const { Parser } = ACORN.module;
  const plain = rejection(() => Parser.parse(stripped, OPTIONS)).error!;
  // The plug-in is typed against its own copy of acorn's declarations.
  const plugin = ACORN_TYPESCRIPT.module.tsPlugin() as never;
  const typed = rejection(() =>
    Parser.extend(plugin).parse(masked, { ...OPTIONS, locations: true })
  );
  if (typed.tree && stripped === masked && /\b(?:enum|namespace|constructor)\b/.test(masked)) {
    const what = "Types are only stripped: enum, namespace and parameter properties cannot be used";
    return new Unparsable(what, code, plain.pos);
  }
  const { message, pos } = typed.error && typed.error.pos > plain.pos ? typed.error : plain;
  const atEnd = pos >= masked.trimEnd().length;
  const reason = atEnd ? "the code ends too early" : message.replace(/\.? \(\d+:\d+\)$/, "");
  return new Unparsable(`Syntax error: ${reason[0]!.toLowerCase()}${reason.slice(1)}`, code, pos);
}
