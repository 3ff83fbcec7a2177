/** What the free names of a module mean. */
import { MARKUP_OPERATORS } from "../../../base/markup.ts";
import type { ModuleContext } from "../compiled/unit.ts";
import { Cell, type Variables } from "../variables.ts";

/** These stand for the environment, so that a module leaves nothing behind in the host. */
const VIEWS = /^(?:globalThis|self|global)$/;

/** Deno's globals with everyday names are no module's either, and `eval` is the environment's. */
const NOT_REAL = /^(?:name|closed?|location|eval)$/;

/** The globals by which code can change a file. */
const REACHING = /^(?:Deno|process|Function|Worker|fetch|WebSocket|EventSource)$/;

/** Whether a module sees the host's global of this name, whatever variables there are. */
export function isRealGlobal(name: string): boolean {
  return Object.hasOwn(globalThis, name) && !VIEWS.test(name) && !NOT_REAL.test(name);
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
  if (globals.some((name) => REACHING.test(name))) variables.surroundings.reachesOutside();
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
      if (REACHING.test(key)) variables.surroundings.reachesOutside();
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
