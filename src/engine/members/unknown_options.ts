/** Warns when a member is given an option that it does not know, and would silently ignore. */
import { nearest } from "../../base/nearest.ts";
import type { DumpOptions } from "../../data/options.ts";
import { isDataObject } from "../../data/values.ts";
import type { ApiOptions, RenderOptions } from "../../rdoc/mod.ts";
import type { Expansion } from "../expansion.ts";
import type { Mucgly } from "./mucgly.ts";

type Members = Record<keyof Mucgly, unknown>;

/** Lists the keys of `all`. Its type makes the compiler check that no option of `T` is missing. */
const keysOf = <T>(all: Record<keyof T, 0>): string[] => Object.keys(all);

/**
 * For each member, the index of the first argument that may hold options, and the options that it
 * knows. `run` is left out, because there an unknown option is an error. second_argument.ts checks
 * `load` and `readfile`.
 */
// deno-fmt-ignore
const KNOWN: Partial<Record<keyof Mucgly, [from: number, ...names: string[]]>> = {
  align: [0, "at"],
  wrap: [0, "width", "prefix"],
  glob: [1, "dot"],
  dump: [2, ...keysOf<DumpOptions>({ indent: 0 })],
  api: [1, ...keysOf<ApiOptions>({ visibility: 0, markup: 0, exclude: 0, include: 0 })],
  rdoc: [1, ...keysOf<RenderOptions>({
    format: 0, symbols: 0, markup: 0, file: 0, include: 0, directives: 0, wordPairs: 0, tags: 0,
    patterns: 0, standalone: 0, title: 0, references: 0, warn: 0,
  })],
  pushoutput: [1], file: [1], pushinput: [1], source: [1], expand: [1], processfile: [2],
  capture: [1], postprocess: [1], command: [2], recase: [2],
  raw: [1], escapehtml: [1], quotec: [1], quoteshell: [1], quotejs: [1],
};

/** Makes the members warn of unknown options before they run. Returns the same object. */
export function withOptionWarnings(members: Members, here: () => Expansion): Members {
  for (const [name, [from, ...known]] of Object.entries(KNOWN)) {
    const member = members[name as keyof Mucgly] as (...values: unknown[]) => unknown;
    members[name as keyof Mucgly] = (...values: unknown[]) => {
      for (let index = from; index < values.length; index++) {
        const value = values[index];
        if (isDataObject(value)) warnOfUnknown(here(), name, Object.keys(value), known);
      }
      return member(...values);
    };
  }
  return members;
}

/** Warns of each option that is `given` to `member`, but is not `known`. */
export function warnOfUnknown(
  expansion: Expansion,
  member: string,
  given: string[],
  known: string[],
): void {
  for (const name of given.filter((name) => !known.includes(name))) {
    const meant = nearest(name, known);
    expansion.warn(
      `option ${member} ${name}`,
      `Mucgly.${member} has no option "${name}", and ignores it`,
      meant ? `did you mean "${meant}"?` : `it takes ${known.join(", ") || "no options"}`,
    );
  }
}
