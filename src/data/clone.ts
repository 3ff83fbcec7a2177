/** Copies data for `structuredClone` where the host's own function cannot. */
import { isDataObject, orderedObject } from "./values.ts";

/**
 * Makes a deep copy of a value. Unlike `structuredClone`, it accepts the proxies that keep an
 * object's keys in order. `copies` holds what has been copied, so that shared parts stay shared.
 */
export function clone(value: unknown, copies: Map<unknown, unknown> = new Map()): unknown {
  if (typeof value === "string" || typeof value === "number") return value;
  if (copies.has(value)) return copies.get(value);
  const keep = <T>(copy: T) => (copies.set(value, copy), copy);
  if (value instanceof Map) {
    const copy = keep(new Map());
    for (const [key, item] of value) copy.set(clone(key, copies), clone(item, copies));
    return copy;
  }
  if (value instanceof Set) {
    const copy = keep(new Set());
    for (const item of value) copy.add(clone(item, copies));
    return copy;
  }
  if (!Array.isArray(value) && !isDataObject(value)) return keep(structuredClone(value));
  const copy = keep(Array.isArray(value) ? [...value] : orderedObject(Object.entries(value)));
  for (const [key, item] of Object.entries(value)) Reflect.set(copy, key, clone(item, copies));
  return copy;
}
