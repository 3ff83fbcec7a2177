/** Lays data over data. The layers are not changed, as YAML's aliases may share their parts. */
import { Fault } from "../base/fault.ts";
import { SourceText } from "../base/source_text.ts";
import type { Reading } from "./reading.ts";
import { type DataObject, isDataObject, orderedObject, tagOf, WholeFloat } from "./values.ts";

/** Objects are merged key by key. Anything else, lists and tagged values too, is replaced. */
export function merged(base: unknown, layer: unknown): unknown {
  if (!isMergeable(base) || !isMergeable(layer)) return layer;
  const over = Object.entries(layer).map(([key, value]) =>
    [key, merged(own(base, key), value)] as const
  );
  return orderedObject([...Object.entries(base), ...over]);
}

/** A step on the way to a value. A number was typed as `[0]`, and so needs a list. */
export type Step = string | number;

/**
 * The variable `name`, whose value was `base`, with a new value at the end of the path `steps`.
 * `replace` is given the old value there, and returns the new one.
 */
export function withKey(
  name: string,
  base: unknown,
  steps: readonly Step[],
  replace: (old: unknown) => unknown,
): unknown {
  if (steps.length === 0) return replace(base);
  const [step, ...rest] = [...withItems(base, steps[0]!), ...steps.slice(1)] as [Step, ...Step[]];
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
function withItems(base: unknown, step: Step): Step[] {
  const [, key, items] = /^(.+?)((?:\[-?\d+\])+)$/s.exec(`${step}`) ?? [];
  const isList = key !== undefined && Array.isArray(own(Object(base), key));
  return isList ? [key, ...items!.match(/-?\d+/g)!.map(Number)] : [step];
}

function pathOf(name: string, steps: readonly Step[]): string {
  return name + steps.map((step) => typeof step === "number" ? `[${step}]` : `.${step}`).join("");
}

/** Warns if `-D target=text` replaces a boolean or a number, since the text "false" counts as true. */
export function warnOfText(target: string, text: string, old: unknown, reading: Reading): void {
  const isNumber = typeof old === "number" || typeof old === "bigint" || old instanceof WholeFloat;
  if (!isNumber && typeof old !== "boolean") return;
  const kind = isNumber ? "a number" : "a boolean";
  const fits = (isNumber ? /^-?(?:0|[1-9]\d*)(?:\.\d+)?$/ : /^(?:true|false)$/).test(text);
  const quoted = JSON.stringify(text);
  reading.warn(`${target} was ${kind}, and -D makes it the text ${quoted}`, {
    location: new SourceText("<-D>", `${target}=${text}`).locate(target.length + 1),
    hint: `for ${kind}, write -D ${target}:=${
      fits ? text : "…"
    }; for text, -D '${target}:=${quoted}'`,
  });
}

function isMergeable(value: unknown): value is DataObject {
  return isDataObject(value) && tagOf(value) === undefined;
}

function own(object: DataObject, key: string): unknown {
  return Object.hasOwn(object, key) ? object[key] : undefined;
}
