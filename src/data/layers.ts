/**
 * Combines data for `--merge`, and sets one value within data for `-D`. Both make copies and never
 * change the old data, because YAML aliases may share parts of it.
 */
import { Fault } from "../base/fault.ts";
import { type DataObject, isDataObject, orderedObject, tagOf } from "./values.ts";

/**
 * Lays `layer` over `base`. Objects are merged key by key. Any other value is replaced, and that
 * includes lists and YAML's tagged values.
 */
export function merged(base: unknown, layer: unknown): unknown {
  if (!isMergeable(base) || !isMergeable(layer)) return layer;
  const over = Object.entries(layer).map(([key, value]) =>
    [key, merged(own(base, key), value)] as const
  );
  return orderedObject([...Object.entries(base), ...over]);
}

/**
 * A key or an index in a path such as `a[0].b`. A number was typed in brackets, and needs a list.
 */
export type PathStep = string | number;

/**
 * Returns a copy of `base` with a new value at the end of the path `steps`. `replace` is given the
 * old value there, and returns the new one. `name` is what error messages call `base`.
 */
export function withKey(
  name: string,
  base: unknown,
  steps: readonly PathStep[],
  replace: (old: unknown) => unknown,
): unknown {
  if (steps.length === 0) return replace(base);
  const [step, ...rest] = [...withItems(base, steps[0]!), ...steps.slice(1)] as [
    PathStep,
    ...PathStep[],
  ];
  const below = (item: unknown) => withKey(pathOf(name, [step]), item, rest, replace);
  const refuse = (reason: string) => new Fault(`Cannot set ${pathOf(name, steps)}: ${reason}`);
  if (Array.isArray(base)) {
    const index = /^\d+$/.test(`${step}`) ? Number(step) : Infinity;
    if (index <= base.length) return base.toSpliced(index, 1, below(base[index]));
    throw refuse(`${name} is a list, so its keys are 0 to ${base.length}`);
  }
  if (typeof step === "number") throw refuse(`${name} is not a list`);
  const object = base ?? {};
  if (!isDataObject(object)) throw refuse(`${name} is not an object`);
  return orderedObject([...Object.entries(object), [step, below(own(object, step))]]);
}

/** Splits `servers[0]` into two steps if `servers` is a list. Otherwise it is the name of a key. */
function withItems(base: unknown, step: PathStep): PathStep[] {
  const [, key, items] = /^(.+?)((?:\[-?\d+\])+)$/s.exec(`${step}`) ?? [];
  const isList = key !== undefined && Array.isArray(own(Object(base), key));
  return isList ? [key, ...items!.match(/-?\d+/g)!.map(Number)] : [step];
}

function pathOf(name: string, steps: readonly PathStep[]): string {
  return name + steps.map((step) => typeof step === "number" ? `[${step}]` : `.${step}`).join("");
}

function isMergeable(value: unknown): value is DataObject {
  return isDataObject(value) && tagOf(value) === undefined;
}

function own(object: DataObject, key: string): unknown {
  return Object.hasOwn(object, key) ? object[key] : undefined;
}
