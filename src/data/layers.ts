/** Lays data over data. The layers are not changed, as YAML's aliases may share their parts. */
import { Fault } from "../base/fault.ts";
import { type DataObject, isDataObject, orderedObject, tagOf } from "./values.ts";

/** Objects are merged key by key. Anything else, lists and tagged values too, is replaced. */
export function merged(base: unknown, layer: unknown): unknown {
  if (!isMergeable(base) || !isMergeable(layer)) return layer;
  const over = Object.entries(layer).map(([key, value]) =>
    [key, merged(own(base, key), value)] as const
  );
  return orderedObject([...Object.entries(base), ...over]);
}

/** The variable `name`, whose value was `base`, with `value` at the end of the path `keys`. */
export function withKey(
  name: string,
  base: unknown,
  keys: readonly string[],
  value: unknown,
): unknown {
  const [key, ...rest] = keys;
  if (key === undefined) return value;
  const below = (item: unknown) => withKey(`${name}.${key}`, item, rest, value);
  const refuse = (reason: string) =>
    new Fault(`Cannot set ${[name, ...keys].join(".")}: ${reason}`);
  if (Array.isArray(base)) {
    if (/^\d+$/.test(key) && +key <= base.length) return base.toSpliced(+key, 1, below(base[+key]));
    throw refuse(`${name} is a list, so its keys are 0 to ${base.length}`);
  }
  const object = base ?? {};
  if (!isDataObject(object)) throw refuse(`${name} is not an object`);
  return orderedObject([...Object.entries(object), [key, below(own(object, key))]]);
}

function isMergeable(value: unknown): value is DataObject {
  return isDataObject(value) && tagOf(value) === undefined;
}

function own(object: DataObject, key: string): unknown {
  return Object.hasOwn(object, key) ? object[key] : undefined;
}
