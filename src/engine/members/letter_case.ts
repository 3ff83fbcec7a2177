/** Implements `Mucgly.recase`. */
import {
  camelCase,
  capitalCase,
  constantCase,
  kebabCase,
  pascalCase,
  snakeCase,
  split,
} from "npm:change-case@5.4.4";
import { Fault } from "../../base/fault.ts";

const STYLES = new Map(Object.entries({
  camel: camelCase,
  pascal: pascalCase,
  snake: snakeCase,
  constant: constantCase,
  kebab: kebabCase,
  title: capitalCase,
}));

export function recase(text: string, style: unknown): string {
  const convert = STYLES.get(`${style}`);
  // The result must not depend on the machine's locale, and `uart 0` is to become `uart0`.
  if (convert) {
    return convert(text, { locale: false, mergeAmbiguousCharacters: true, split: words });
  }
  const names = [...STYLES.keys()];
  const meant = names.find((name) => `${style}`.toLowerCase().startsWith(name));
  throw new Fault(
    style === undefined ? "Mucgly.recase needs a style" : `Unknown style "${style}"`,
    {
      hint: meant ? `did you mean "${meant}"?` : `the styles are ${names.join(", ")}`,
    },
  );
}

function words(text: string): string[] {
  const runs = text.normalize().match(/[\p{L}\p{M}\p{N}]+/gu) ?? [];
  // The library would drop the vowel signs of scripts that have no case.
  return runs.flatMap((run) => /\p{Lu}/u.test(run) ? joinAcronyms(split(run)) : [run]);
}

/** The library ends a word at every digit before a capital, which would tear `I2C` apart. */
function joinAcronyms(parts: readonly string[]): string[] {
  const joined: string[] = [];
  for (const part of parts) {
    const continues = /^\P{Ll}*\d$/u.test(joined.at(-1) ?? "") && !/\p{Ll}/u.test(part);
    joined.push(continues ? joined.pop() + part : part);
  }
  return joined;
}
