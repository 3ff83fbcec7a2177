/**
 * Translates code that the quick path cannot read. This file is evaluated when such code is first
 * met.
 */
import { type Code, derivedCode, type Use } from "../../language.ts";
import type { Translation } from "../compiled/translation.ts";
import { Unparsable } from "../hints.ts";
import { linkageOf } from "./linkage.ts";
import { parse, type Parsed, type Strip, stripEverydayTypes, stripTypes } from "./parse.ts";
import { boundNames } from "./references.ts";
import { rewrite } from "./rewrite.ts";

/**
 * How many characters of TypeScript acorn's plug-in reads in all. After that, Deno's stripper takes
 * over, which is quicker but slow to start.
 */
const PLUG_IN_BUDGET = 4000;

export class Parser {
  #budget = PLUG_IN_BUDGET;

  /**
   * Rewrites one macro's code. With `keepsMarkup`, the result keeps track of markup, for
   * `--auto-escape`.
   */
  translate(code: Code, use: Use, keepsMarkup: boolean): Translation {
    const expression = use !== "effect" ? parseAsExpression(code, this.#strip) : undefined;
    const parsed = expression ?? parse(code, this.#strip);
    const rewritten = rewrite(parsed, use, keepsMarkup);
    // Later macros may use what this one imports. So an unused name is not taken for a type, unless
    // this macro uses it as one.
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

  /** The names that the parameters of an arrow function bind. */
  parameterNames(arrow: Code): string[] {
    const [statement] = parse(arrow, this.#strip).tree.body;
    const fn = statement?.type === "ExpressionStatement" ? statement.expression : undefined;
    if (fn?.type === "ArrowFunctionExpression") return fn.params.flatMap(boundNames);
    throw new Unparsable("Syntax error: these are not parameters", arrow, 0);
  }

  readonly #strip: Strip = (text) => {
    if (text.length > this.#budget) return stripTypes(text);
    const stripped = stripEverydayTypes(text);
    this.#budget = stripped === undefined ? 0 : this.#budget - text.length;
    return stripped ?? stripTypes(text);
  };
}

function countWord(text: string, word: string): number {
  return text.split(/[^\p{ID_Continue}$]+/u).filter((other) => other === word).length;
}

/**
 * Parses code that starts like a block or a declaration, such as `{ a: 1 }`, as an expression.
 * Returns `undefined` if the code should be read as statements.
 */
function parseAsExpression(code: Code, strip: Strip): Parsed | undefined {
  if (!/^\s*(?:\{|(?:async|function|class)\b)/.test(code.text)) return;
  try {
    return parse(derivedCode(code, `(${code.text.trimEnd().replace(/;$/, "")}\n)`, -1), strip);
  } catch (error) {
    if (!(error instanceof Unparsable)) throw error;
    try {
      parse(code, strip);
    } catch (other) {
      // Both readings have failed. The one that got further is more likely what the author meant.
      if (other instanceof Unparsable && other.offset < error.offset - 1) throw error;
    }
  }
}
