/** What the free names of a module mean. */
import { MARKUP_OPERATORS } from "../markup_operators.ts";
import type { ModuleContext } from "../compiled/unit.ts";
import { Cell, isHarmless, isHostGlobal, type Variables } from "../variables.ts";
import { CONSTANTS } from "../words.ts";

/** These stand for the environment, so that a module leaves nothing behind in the host. */
const VIEWS = /^(?:globalThis|self|global)$/;

/** Whether a module sees the host's global of this name, whatever variables there are. */
export function isRealGlobal(name: string): boolean {
  return Object.hasOwn(globalThis, name) && !VIEWS.test(name) && isHostGlobal(name) &&
    name !== "eval";
}

/** A file's code. It holds nothing of any environment. */
export interface Compiled {
  /** Takes the markup operators, a {@link ModuleContext} and a cell for each of `cells`. */
  readonly bind: (...values: unknown[]) => (...values: unknown[]) => unknown;
  /** The free names, as `x` or `@x`. */
  readonly cells: readonly string[];
  readonly globals: readonly string[];
}

/** The function of a file, with its free names joined to an environment. */
export function bindFreeNames(
  { bind, cells, globals }: Compiled,
  variables: Variables,
  context: ModuleContext,
): ReturnType<Compiled["bind"]> {
  if (!globals.every((name) => CONSTANTS.has(name) || isHarmless(name))) {
    variables.outside.reachesOutside();
  }
  const cellOf = (name: string) =>
    VIEWS.test(name)
      ? new Cell(variables.name(name), viewOf(variables))
      : variables.cell(name.replace("@", ""));
  return bind(MARKUP_OPERATORS, context, ...cells.map(cellOf));
}

const views = new WeakMap<Variables, object>();

/** A module's `globalThis`: the environment, in which only a module's own write hides a global. */
function viewOf(variables: Variables): object {
  const written = new Set<string | symbol>();
  const view = views.get(variables) ?? new Proxy(variables.view, {
    get(environment, key): unknown {
      if (typeof key !== "string" || written.has(key)) return Reflect.get(environment, key);
      if (VIEWS.test(key)) return view;
      if (!isRealGlobal(key)) return Reflect.get(environment, key);
      if (!isHarmless(key)) variables.outside.reachesOutside();
      return Reflect.get(globalThis, key);
    },
    set(environment, key, value): boolean {
      written.add(key);
      return Reflect.set(environment, key, value);
    },
  });
  views.set(variables, view);
  return view;
}
