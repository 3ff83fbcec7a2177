/** The compiled path turns any macro, and the tree of any block, into a function that V8 runs. */
import { BoundedMap } from "../../../base/bounded_map.ts";
import { forced } from "../../../base/forced_path.ts";
import { copyOf } from "../../../base/source_text.ts";
import { requireDecoded } from "../../../files/decoder.ts";
import { Block, type Node } from "../../../syntax/tree.ts";
import { type Code, derivedCode, type Use } from "../../language.ts";
import {
  cellParameter,
  CHECKS_PARAMETER,
  EVAL_PARAMETER,
  MARKUP_PARAMETER,
  MODULE_PARAMETER,
} from "../generated_names.ts";
import { frameOfLocals, type Local } from "../locals.ts";
import { MARKUP_OPERATORS } from "../markup_operators.ts";
import { outlineOf } from "../quick/compile_quickly.ts";
import defer * as parsing from "../parser/parser.ts";
import { mayMeetMarkup } from "../words.ts";
import { type Joining, PLAIN_JOINING } from "../value_checks.ts";
import { BLOCKS } from "./blocks/blocks.ts";
import { callFunction } from "./blocks/define.ts";
import { laterTurns } from "./blocks/for.ts";
import { Edits } from "./edits.ts";
import { Emitter, type TreeFunction } from "./emitter.ts";
import { placeOf, Scripts } from "./scripts.ts";
import { translateSimply } from "./simple.ts";
import type { NamesOf, Piece } from "../headers.ts";
import { expressionTranslation, type Translation } from "./translation.ts";
import type { Unit } from "./unit.ts";

const CACHE_SIZE = 1024;

/**
 * A compiled tree, and the table of tokens and other constants that its function is called with.
 */
export interface CompiledTree {
  readonly run: TreeFunction;
  readonly table: readonly unknown[];
  /** Whether the tree has code that may loop for long, or go on after a wait. */
  readonly mayRunLong: boolean;
}

/** Compiles and caches code. A compiler holds nothing of any environment, so many can share one. */
export class Compiler {
  readonly scripts: Scripts = new Scripts();
  #parser: parsing.Parser | undefined = undefined;
  readonly #translations = new BoundedMap<string, Translation>(CACHE_SIZE);
  readonly #units = new BoundedMap<string, Unit>(CACHE_SIZE);
  readonly #functions = new BoundedMap<string, TreeFunction>(CACHE_SIZE);
  /**
   * Compiled trees by the `:end` of their block, which stays the same token when a block is
   * replayed.
   */
  readonly #trees = new WeakMap<
    object,
    { header: string; compiled: CompiledTree }
  >();

  readonly joining: Joining;

  constructor(readonly autoEscape: boolean) {
    this.joining = autoEscape ? MARKUP_OPERATORS : PLAIN_JOINING;
  }

  get parser(): parsing.Parser {
    return this.#parser ??= new parsing.Parser();
  }

  /** Returns a function that finds the names which the parameters in a header of `macro` bind. */
  namesIn(macro: Code): NamesOf {
    return ({ text, shift }) => this.parser.parameterNames(derivedCode(macro, text, shift));
  }

  /** Whether the quick path may be tried. That path does not keep track of markup. */
  allowsQuick(text: string): boolean {
    return !this.autoEscape || !mayMeetMarkup(text);
  }

  isQuick(text: string, use: Use): boolean {
    return this.allowsQuick(text) && outlineOf(text, use) !== undefined;
  }

  translate(origin: Code, { text, shift, readsNoVariable }: Piece, use: Use): Translation {
    const key = `${use} ${text}`;
    let translation = this.#translations.get(key);
    if (translation) return translation;
    text = copyOf(text);
    const code = derivedCode(origin, text, shift);
    requireDecoded("The code", code);
    translation = readsNoVariable && expressionTranslation(text, new Edits(), [], false) ||
      !forced.neverQuick && this.allowsQuick(text) && translateSimply(text, use) ||
      this.parser.translate(code, use, this.autoEscape);
    this.#translations.set(key, translation);
    return translation;
  }

  /**
   * Returns the cached {@link unit} for this text, unless that unit is tied to the place where it
   * was typed.
   */
  knownUnit(text: string, use: Use): Unit | undefined {
    return this.#units.get(`${use} ${text}`);
  }

  /**
   * Compiles one macro or script. With `shared`, the result may be that of an equal macro
   * elsewhere.
   */
  unit(code: Code, use: Use, { shared = true, readsNoVariable = false } = {}): Unit {
    const text = copyOf(code.text);
    const translation = this.translate(code, { text, shift: 0, readsNoVariable }, use);
    const { names, declared, prelude, body, edits, shift, awaits, isExpression } = translation;
    const key = `${translation.makesFunctions ? placeOf(code) : ""}${use} ${text}`;
    const known = shared && this.#units.get(key);
    if (known) return known;
    const locate = code.detached();
    const isQuick = () => this.isQuick(text, use);
    const parameters = [
      MARKUP_PARAMETER,
      CHECKS_PARAMETER,
      MODULE_PARAMETER,
      EVAL_PARAMETER,
      ...names.map(cellParameter),
    ];
    const head = `(${awaits ? "async " : ""}function (${parameters}) { "use strict"; ${prelude}` +
      (isExpression ? "return (\n" : "\n");
    const run = this.scripts.evaluate<(...values: unknown[]) => unknown>(
      `${head}${body}\n${isExpression ? ")" : ""}})`,
      [{
        start: head.length,
        end: head.length + body.length,
        edits,
        text,
        shift: -shift,
        locate,
        isQuick,
        isTiedToPlace: translation.makesFunctions,
      }],
    );
    const unit: Unit = {
      ...translation,
      locate,
      bind(variables) {
        const used = names.map((name) => variables.name(name.replace("@", "")));
        const own = declared.map((name) => variables.name(name));
        return (scope, context) => {
          for (const name of own) scope.declare(scope.resolve(name));
          const cells = used.map((name, i) =>
            names[i]![0] === "@" ? name.cell : scope.resolve(name)
          );
          const { outside } = variables;
          const evalWith = translation.callsEval &&
            ((locals: Local[]) => outside.evalIn(frameOfLocals(variables, scope, locals, false)));
          return run(MARKUP_OPERATORS, outside.checks, context, evalWith, ...cells);
        };
      },
    };
    if (shared) this.#units.set(key, unit);
    return unit;
  }

  /** Returns the cached result of {@link tree} for the same tokens. */
  knownTree(tree: Block | readonly Node[], begunHeader?: string): CompiledTree | undefined {
    if (!(tree instanceof Block)) return this.#trees.get(tree)?.compiled;
    const known = this.#trees.get(tree.end!);
    if (known?.header === headerOf(tree, begunHeader)) return known.compiled;
  }

  /**
   * Compiles a block, or the nodes of a file. `begunHeader` is given if the engine has already
   * handled the opening command, and is the part of that command which the compiled code depends
   * on. A loop then has its items, and a `:define` needs only the function that runs its calls.
   */
  tree(tree: Block | readonly Node[], begunHeader?: string): CompiledTree {
    const emitter = new Emitter(this, BLOCKS);
    const body = !(tree instanceof Block)
      ? emitter.file(tree)
      : begunHeader === undefined
      ? emitter.block(tree)
      : tree.name === "for"
      ? laterTurns(emitter, tree)
      : `return ${callFunction(emitter, tree)};`;
    const { source, segments, places } = emitter.finish(body);
    const text = places + source;
    let run = this.#functions.get(text);
    if (!run) {
      this.#functions.set(text, run = this.scripts.evaluate<TreeFunction>(source, segments()));
    }
    const compiled = { run, table: emitter.table, mayRunLong: emitter.mayRunLong };
    const [key, header] = tree instanceof Block
      ? [tree.end!, headerOf(tree, begunHeader)]
      : [tree, ""];
    this.#trees.set(key, { header, compiled });
    return compiled;
  }
}

/**
 * The part of a block's opening command that is compiled with the block, as a key for the cache.
 */
function headerOf({ opening }: Block, begunHeader: string | undefined): string {
  return begunHeader === undefined ? `:${opening.text}` : begunHeader;
}
