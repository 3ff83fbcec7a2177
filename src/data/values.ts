/** What all data formats have in common. */
import { Fault } from "../base/fault.ts";
import type { SourceText } from "../base/source_text.ts";

/** A number where that is exact, and otherwise the bigint. */
export function integer(value: bigint): number | bigint {
  return Number.isSafeInteger(Number(value)) ? Number(value) : value;
}

/** An object whose keys keep their order. A plain one would sort keys such as "404" to the front. */
export function orderedObject(entries: ReadonlyMap<string, unknown>): Record<string, unknown> {
  const object = Object.fromEntries(entries);
  const keys = [...entries.keys()];
  if (Object.keys(object).every((key, index) => key === keys[index])) return object;
  return new Proxy(object, {
    ownKeys: (target) =>
      [...new Set([...keys, ...Reflect.ownKeys(target)])].filter((key) =>
        Object.hasOwn(target, key)
      ),
  });
}

/** A tree of maps, arrays and bigints as objects, arrays and numbers. What is shared stays so. */
export function plainData(value: unknown, done: Map<object, unknown> = new Map()): unknown {
  if (typeof value === "bigint") return integer(value);
  if (!(value instanceof Map || Array.isArray(value))) return value;
  if (done.has(value)) {
    if (done.get(value) === undefined) throw new Fault("the data contains itself");
    return done.get(value);
  }
  done.set(value, undefined);
  const result = Array.isArray(value)
    ? value.map((item) => plainData(item, done))
    : orderedObject(new Map([...value].map(([key, item]) => [`${key}`, plainData(item, done)])));
  done.set(value, result);
  return result;
}

export function badData(source: SourceText, offset: number, problem: string, hint?: string): Fault {
  const reason = problem.charAt(0).toLowerCase() + problem.slice(1);
  const location = source.locate(Math.min(offset, source.text.length));
  return new Fault(`Cannot load this data: ${reason}`, { location, hint });
}
