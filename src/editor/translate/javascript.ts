/**
 * Turns the blocks and JavaScript macros of a job into one script. The templates' text is left out.
 */
import { paths } from "../../files/paths.ts";
import { USE_RUBY } from "../../languages/javascript/hints.ts";
import { RESERVED } from "../../languages/javascript/words.ts";
import type { Block } from "../../syntax/tree.ts";
import type { Origin, Place } from "../finding.ts";
import { HOLE, PlacedCode } from "../read/code.ts";
import type { MacroCode, MacroEmitter, TemplateReader } from "../read/emitter.ts";
import {
  emitCall,
  emitExpression,
  emitLabels,
  emitLoop,
  emitTest,
  openDefinition,
} from "./headers.ts";
import { declareUntyped, emitMacro } from "./macros.ts";
import { isModule, ModuleFollower } from "./modules.ts";
import { parse, syntaxError } from "./parse.ts";
import type { Context } from "./code_copier.ts";
import { type Binding, MARK } from "./scopes.ts";
import { emitStatements } from "./statements.ts";
import { IDENTIFIER } from "./syntax.ts";
import type { JobTranslation } from "./translation.ts";
import { declareVariables } from "./variables.ts";

/**
 * TypeScript gives up on a body with a thousand branches in a row, and its time grows with the
 * square of the number of statements. So each macro and each branch adds to a running weight. Past
 * this limit, conditions are emitted in a form that does not narrow types.
 */
const MAX_WEIGHT = 3000;
const BRANCH_WEIGHT = 8;

/** A block that is being emitted. */
interface OpenBlock {
  readonly block: Block;
  readonly given: MacroCode;
  /** Whether the block's conditions narrow types. */
  readonly narrows: boolean;
  /** For each finished part of the block, the names that it declared and that outlive it. */
  readonly lasting: Map<string, Binding>[];
  /**
   * For a `:define`: whether its body writes text, whether it may send that elsewhere, and whether
   * its result must be typed `any`.
   */
  readonly output: { writes: boolean; redirects: boolean; isAny: boolean };
}

export class JavaScriptEmitter implements MacroEmitter, Context {
  readonly hookSetters: Set<string> = new Set();
  readonly #modules: ModuleFollower;
  readonly #open: OpenBlock[] = [];
  #weight = 0;

  constructor(readonly translation: JobTranslation, readonly reader: TemplateReader) {
    this.#modules = new ModuleFollower(this);
    declareVariables(translation);
  }

  resolve(specifier: string, place: Place, optional: boolean): string | undefined {
    return this.#modules.resolve(specifier, place, optional);
  }

  parses(code: PlacedCode): boolean {
    return !parse(code).error;
  }

  code(given: MacroCode): void {
    const { text } = given.code;
    this.#weight += 1 + BRANCH_WEIGHT * (text.match(/\?|&&|\|\||\bif\b/g)?.length ?? 0);
    emitMacro(this, given, this.#weight > MAX_WEIGHT);
    // A value counts as written text, unless it is a call of a declared name. That name may be a
    // defined block that writes nothing.
    const [, callee = ""] = /^\s*(?:await\s+)?([\w$]+)\(/.exec(text) ?? [];
    if (given.macro.kind === "value" && !this.translation.names.current(callee)) this.writes();
    if (/\b(?:await|async|import|expand|Promise)\b/.test(text)) {
      for (const { output } of this.#open) output.isAny = true;
    }
  }

  open(block: Block, given: MacroCode): void {
    const { main, names } = this.translation;
    const narrows = (this.#weight += BRANCH_WEIGHT) <= MAX_WEIGHT;
    const output = { writes: false, redirects: false, isAny: false };
    this.#open.push({ block, given, narrows, lasting: [], output });
    const strict = block.opening.rules.blockScopes;
    if (block.name === "define") {
      output.isAny = openDefinition(this, given, output);
      return main.add("async () => {\n");
    }
    if (block.name === "if" || block.name === "while") this.#condition(given, narrows);
    if (block.name === "case") {
      main.add(narrows ? "switch " : "void ");
      emitTest(this, given);
      main.add(narrows ? `{ case ${HOLE}:` : ";");
    }
    const declareItem = block.name === "for" ? emitLoop(this, given) : undefined;
    names.enter(block.name === "for" || block.name === "while" ? "loop" : "once", strict);
    main.add("{\n");
    declareItem?.();
  }

  part(block: Block, given: MacroCode): void {
    const { main, names } = this.translation;
    const { narrows } = this.#open.at(-1)!;
    const { name } = given.macro;
    // A `:between` part uses the loop's names, so it stays in the loop's scope.
    if (name === "between") return;
    this.#weight += BRANCH_WEIGHT;
    this.#endPart();
    if (block.name === "if" && narrows) main.add("else ");
    if (name === "elif") this.#condition(given, narrows);
    if (block.name === "case" && narrows) main.add(name === "else" ? "break; default:" : "break;");
    if (name === "when" && narrows) emitLabels(this, given);
    if (name === "when" && !narrows) {
      emitExpression(this, given, given.code, ["[", "\n]"]);
      main.add(";");
    }
    names.enter("once", block.opening.rules.blockScopes);
    main.add("{\n");
  }

  close(block: Block): void {
    const { main, names } = this.translation;
    this.#endPart();
    const { given, narrows, lasting, output } = this.#open.pop()!;
    if (block.name === "define") {
      output.writes &&= !output.redirects;
      // A defined block that awaits returns a promise. Only a run can tell whether it does, so a
      // block that might await returns `any`.
      main.add(`; return ${output.isAny ? HOLE : `${MARK}Body`}; };\n`);
      for (const name of lasting[0]!.keys()) declareUntyped(this.translation, name);
      return;
    }
    if (block.name === "case" && narrows) main.add("}\n");
    const isCertain = /^(?:raw|divert|call)$/.test(block.name) || block.part("else") !== undefined;
    for (const name of new Set(lasting.flatMap((part) => [...part.keys()]))) {
      const former = names.current(name, true);
      const all = lasting.map((part) => part.get(name) ?? former).concat(isCertain ? [] : [former])
        .filter((binding) => binding !== undefined);
      const { mention, block } = all[0]!;
      const { id } = names.declare(name, { local: false, mention, block });
      main.add("let ");
      (mention ?? main.add.bind(main))(id);
      main.add(` = ${all.map(({ id }) => id).reduce((a, b) => `${MARK}Either(${a}, ${b})`)};\n`);
    }
    if (block.name === "call") emitCall(this, given);
  }

  source(origin: Origin): void {
    const { reading, names, main } = this.translation;
    const { file } = origin.source;
    if (paths.extension(file) === ".rb") {
      reading.error(
        { ...origin, start: 0, end: 0 },
        `Cannot source "${file}": macros are JavaScript`,
        USE_RUBY,
      );
      return this.unseen();
    }
    // CommonJS and JSX run, but are not checked.
    if (
      /^\.(?:c[jt]s|[jt]sx)$/.test(paths.extension(file)) ||
      /\bmodule\.exports\b/.test(origin.source.text)
    ) {
      return this.unseen();
    }
    const parsed = parse(PlacedCode.ofFile(origin));
    if (parsed.error) {
      reading.findings.push(syntaxError(parsed));
      return this.unseen();
    }
    if (!isModule(parsed)) return emitStatements(this, parsed, { local: false });
    const module = this.#modules.add(parsed)!;
    const exported = this.#modules.exportsOf(module);
    if (!exported) this.unseen();
    for (const name of exported ?? []) {
      if (RESERVED.has(name) || !IDENTIFIER.test(name)) continue;
      const { id } = names.declare(name, {}, names.root);
      names.declare(`type ${name}`, { id }, names.root);
      main.hoist(() => main.add(`import { ${name} as ${id} } from ${JSON.stringify(module)};`));
    }
  }

  writes(): void {
    const inner = this.#open.findLast(({ block }) => /^(?:define|divert|call)$/.test(block.name));
    if (inner) inner.output.writes = true;
  }

  redirects(): void {
    for (const { output } of this.#open) output.redirects = true;
  }

  unseen(): void {
    this.translation.names.noteUnseen();
  }

  defers(): void {
    const { names } = this.translation;
    for (const name of names.visible()) if (names.current(name)?.local) names.optional.add(name);
  }

  #condition(given: MacroCode, narrows: boolean): void {
    const { main } = this.translation;
    main.add(narrows ? "if " : "void !");
    emitTest(this, given);
    if (!narrows) main.add(";");
  }

  /**
   * Closes the body of one part. A `var` carries each declaration that outlives the body out of its
   * braces.
   */
  #endPart(): void {
    const { main, names } = this.translation;
    const carried = new Map<string, Binding>();
    for (const [name, binding] of names.leave()) {
      if (name.startsWith("type ")) {
        names.optional.add(name);
        continue;
      }
      const id = `${MARK}Last_${binding.id}`;
      main.add(`var ${id} = ${binding.id};\n`);
      carried.set(name, { ...binding, id });
    }
    this.#open.at(-1)!.lasting.push(carried);
    main.add("}\n");
  }
}
