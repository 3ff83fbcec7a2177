/** Decides what a module's free names mean: a real global, or a variable of the environment. */
import { MARKUP_OPERATORS } from "../markup_operators.ts";
import type { ModuleContext } from "../compiled/unit.ts";
import { MODULE_PARAMETER } from "../generated_names.ts";
import { frameOfLocals, type Local } from "../locals.ts";
import { Cell, isHarmless, isHostGlobal, type Variables } from "../variables.ts";
import { CONSTANTS } from "../words.ts";

/**
 * In a module these names stand for the environment, so that the module cannot change the host's
 * globals.
 */
const VIEWS = /^(?:globalThis|self|global)$/;

/** Whether a module sees the host's global of this name, whatever variables there are. */
export function isRealGlobal(name: string): boolean {
  return Object.hasOwn(globalThis, name) && !VIEWS.test(name) && isHostGlobal(name) &&
    name !== "eval";
}

type FileFunction = (...values: unknown[]) => unknown;

/** A global that a module has replaced, and its value. */
type Replacement = [name: string, value: unknown];

/** A file's compiled code. It holds nothing of any environment, so environments can share it. */
export interface Compiled {
  /**
   * Takes the markup operators, a {@link ModuleContext}, what a direct `eval` needs, and a cell for
   * each of `cells`. It yields the file's function, and then takes replacements of `globals`.
   */
  readonly bind: (...values: unknown[]) => Generator<FileFunction, void, Replacement>;
  /** The free names, as `x` or `@x`. */
  readonly cells: readonly string[];
  readonly globals: readonly string[];
}

/**
 * The code before and after a file's function, which together make {@link Compiled.bind}. The file
 * names globals as they are, so that V8 runs it at full speed. If a module replaces one, `eval` adds
 * a `var` of that name to the scope round the function. That hides the host's global from this file,
 * and leaves the host as it was.
 */
export function globalScope(parameters: readonly string[]): [before: string, after: string] {
  const sent = `${MODULE_PARAMETER}Replacement`;
  return [
    `(function* (${parameters}) { for (var ${sent} = yield (`,
    `);; ${sent} = yield) eval("var " + ${sent}[0] + " = ${sent}[1]"); })`,
  ];
}

/** Returns the function of a file, with its free names joined to an environment. */
export function bindFreeNames(
  { bind, cells, globals }: Compiled,
  variables: Variables,
  context: ModuleContext,
): FileFunction {
  if (!globals.every((name) => CONSTANTS.has(name) || isHarmless(name))) {
    variables.outside.reachesOutside();
  }
  let shared = moduleGlobals.get(variables);
  if (!shared) moduleGlobals.set(variables, shared = new ModuleGlobals(variables));
  const cellOf = (name: string) =>
    VIEWS.test(name)
      ? new Cell(variables.name(name), shared.view)
      : variables.cell(name.replace("@", ""));
  const evalWith = (locals: Local[]) =>
    variables.outside.evalIn(frameOfLocals(variables, variables.root, locals, true));
  const scope = bind(MARKUP_OPERATORS, context, evalWith, ...cells.map(cellOf));
  const run = scope.next().value as FileFunction;
  shared.follow(globals, (replacement) => scope.next(replacement));
  return run;
}

const moduleGlobals = new WeakMap<Variables, ModuleGlobals>();

/**
 * The globals as the modules of one environment see them. A macro's variable never hides a host's
 * global from a module. Only a value that a module writes to `globalThis` does.
 */
class ModuleGlobals {
  /** A module's `globalThis`. */
  readonly view: object;
  readonly #written = new Set<string | symbol>();
  readonly #followers: { names: readonly string[]; tell(replacement: Replacement): void }[] = [];

  constructor(readonly variables: Variables) {
    this.view = new Proxy(variables.view, {
      get: (_, key) => this.#read(key),
      set: (environment, key, value) => this.#wrote(key, Reflect.set(environment, key, value)),
      defineProperty: (environment, key, descriptor) =>
        this.#wrote(key, Reflect.defineProperty(environment, key, descriptor)),
      deleteProperty: (environment, key) =>
        this.#wrote(key, Reflect.deleteProperty(environment, key)),
    });
  }

  /** Tells a file of each of the globals `names` that has been replaced, now and later. */
  follow(names: readonly string[], tell: (replacement: Replacement) => void): void {
    this.#followers.push({ names, tell });
    for (const name of names) if (this.#written.has(name)) tell([name, this.#read(name)]);
  }

  #read(key: string | symbol): unknown {
    const { view, outside } = this.variables;
    if (typeof key !== "string" || this.#written.has(key)) return Reflect.get(view, key);
    if (VIEWS.test(key)) return this.view;
    if (!isRealGlobal(key)) return Reflect.get(view, key);
    if (!isHarmless(key)) outside.reachesOutside();
    return Reflect.get(globalThis, key);
  }

  #wrote(key: string | symbol, succeeded: boolean): boolean {
    this.#written.add(key);
    if (typeof key !== "string" || !isRealGlobal(key)) return succeeded;
    for (const { names, tell } of this.#followers) {
      if (names.includes(key)) tell([key, this.#read(key)]);
    }
    return succeeded;
  }
}
