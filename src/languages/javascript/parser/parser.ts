/** The part of the compiled path that needs a parser. It is loaded when code first calls for it. */
import { type Code, derivedCode } from "../../language.ts";
import type { Translation } from "../compiled/translation.ts";
import { Unparsable } from "../hints.ts";
import { ACORN } from "../libraries.ts";
import { linkageOf } from "./linkage.ts";
import { parse, type Parsed } from "./parse.ts";
import { boundNames } from "./references.ts";
import { rewrite } from "./rewrite.ts";

export function load(): Promise<unknown> {
  return ACORN.load();
}

/** With `keepsMarkup`, joining text keeps track of what is markup, for `--auto-escape`. */
export function translate(code: Code, wantsValue: boolean, keepsMarkup: boolean): Translation {
  const expression = wantsValue ? parseAsExpression(code) : undefined;
  const parsed = expression ?? parse(code);
  const rewritten = rewrite(parsed, wantsValue, keepsMarkup);
  // Later macros may use what this one imports, so only a use as a type marks a name as one.
  const mayBeType = (name: string) =>
    parsed.typed && !rewritten.names.includes(name) &&
    countWord(code.text, name) > countWord(parsed.text, name);
  return {
    ...rewritten,
    isExpression: false,
    shift: expression ? 1 : 0,
    linkage: linkageOf(parsed, mayBeType),
  };
}

function countWord(text: string, word: string): number {
  return text.split(/[^\p{ID_Continue}$]+/u).filter((other) => other === word).length;
}

/** The names that the parameters of an arrow function bind. */
export function parameterNames(arrow: Code): string[] {
  const [statement] = parse(arrow).tree.body;
  const fn = statement?.type === "ExpressionStatement" ? statement.expression : undefined;
  if (fn?.type === "ArrowFunctionExpression") return fn.params.flatMap(boundNames);
  throw new Unparsable("Syntax error: these are not parameters", arrow, 0);
}

/** A value that starts like a block or a declaration is first tried as an expression. */
function parseAsExpression(code: Code): Parsed | undefined {
  if (!/^\s*(?:\{|(?:async|function|class)\b)/.test(code.text)) return;
  try {
    return parse(derivedCode(code, `(${code.text.trimEnd().replace(/;$/, "")}\n)`, -1));
  } catch (error) {
    if (!(error instanceof Unparsable)) throw error;
    try {
      parse(code);
    } catch (other) {
      // Of two failures, the one that got further is the likelier.
      if (other instanceof Unparsable && other.offset < error.offset - 1) throw error;
    }
  }
}
