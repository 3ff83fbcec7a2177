import { BoundedMap } from "../../../base/bounded_map.ts";
import type { Location } from "../../../base/source_text.ts";
import { type Code, derivedCode, locateWithin } from "../../language.ts";
import type { Edits } from "./edits.ts";
import { cellParameter, MODULE_PARAMETER } from "../generated_names.ts";
import { Unparsable } from "../hints.ts";
import { type Linkage, linkageOf } from "./linkage.ts";
import { parse, type Parsed } from "./parse.ts";
import { rewrite } from "./rewrite.ts";
import type { Frame, Variables } from "../variables.ts";

/** What `import()` and `import.meta` mean in one file. */
export interface ModuleContext {
  import(specifier: string, options?: ImportCallOptions): Promise<unknown>;
  readonly meta: object;
}

/** Compiled code. */
export interface Unit {
  /** Returns the last statement's value; a promise of it, if the code awaits. */
  run(scope: Frame, context?: ModuleContext): unknown;
  readonly awaits: boolean;
  readonly needsContext: boolean;
  readonly declared: readonly string[];
  /** The variables that the code uses. */
  readonly names: readonly string[];
  readonly linkage: Linkage | undefined;
  readonly typed: boolean;
  readonly locate: (offset: number) => Location;
}

/** What it takes to trace a line of a stack back to the user's text. */
interface Script {
  readonly text: string;
  readonly locate: (offset: number) => Location;
  readonly body: string;
  readonly edits: Edits;
  /** How far the parsed text was moved by a parenthesis round it. */
  readonly shift: number;
}

const FRAME = /mucgly-code-(\d+)(?:, <anonymous>)?:(\d+):(\d+)/;

/** A frame below this one belongs to the macro that called a defined block, not to this one. */
const ENGINE_FRAME = "/base/task.ts:";

let scriptCount = 0;

/** Compiles any JavaScript or TypeScript, by rewriting its variables and handing it to V8. */
export class Compiler {
  readonly #scripts = new BoundedMap<number, Script>(2048);

  constructor(readonly variables: Variables) {}

  compile(code: Code, wantsValue: boolean): Unit {
    const expression = wantsValue ? parseAsExpression(code) : undefined;
    const parsed = expression ?? parse(code);
    const { names, declared, prelude, body, edits, awaits, imports } = rewrite(parsed, wantsValue);
    const id = ++scriptCount;
    const locate = code.detached();
    this.#scripts.set(id, { text: code.text, locate, body, edits, shift: expression ? 1 : 0 });

    const parameters = [MODULE_PARAMETER, ...names.map(cellParameter)].join();
    const fn: (...values: unknown[]) => unknown = (0, eval)(
      `(${awaits ? "async " : ""}function (${parameters}) { "use strict"; ${prelude}\n` +
        `${body}\n})\n//# sourceURL=mucgly-code-${id}`,
    );
    const cells = names.map((name) => this.variables.cell(name.replace("@", "")));
    return {
      run: (scope, context) =>
        fn(context, ...cells.map((cell, i) => names[i]![0] === "@" ? cell : scope.resolve(cell))),
      awaits,
      needsContext: imports,
      declared,
      names,
      linkage: linkageOf(parsed.tree),
      typed: parsed.typed,
      locate,
    };
  }

  /** The innermost place in the user's code on the stack of `error`. */
  trace(error: Error, running: Code | undefined): Location | undefined {
    for (const line of String(error.stack).split("\n")) {
      if (line.includes(ENGINE_FRAME)) return;
      const [, id, row, column] = FRAME.exec(line)?.map(Number) ?? [];
      const script = id === undefined ? undefined : this.#scripts.get(id);
      if (!script || row! < 2) continue;
      const generated = lineStart(script.body, row! - 2) + column! - 1;
      const original = script.edits.originalOffset(generated) - script.shift;
      const offset = Math.max(0, Math.min(original, script.text.length));
      // Equal macros share one script, which remembers only the first of them.
      return (running && locateWithin(running, script.text, offset)) ?? script.locate(offset);
    }
  }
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

/** The offset of a line, counted from 0 as V8 counts lines. */
function lineStart(text: string, index: number): number {
  const ending = /\r\n|[\n\r\u2028\u2029]/g;
  while (index-- > 0) if (!ending.test(text)) return text.length;
  return ending.lastIndex;
}
