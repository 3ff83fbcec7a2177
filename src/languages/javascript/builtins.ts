/** Makes the `Mucgly` object that JavaScript code sees. */
import { unprintable } from "../../base/task.ts";
import { cloneData } from "../../data/load.ts";
import type { Host } from "../language.ts";

/** The members that return a promise even when they have not had to wait. */
const ALWAYS_PROMISED = ["expand", "processfile"];

const builtinsByMembers = new WeakMap<object, Record<string, unknown>>();

/**
 * Returns the names that Mucgly gives to code: `Mucgly`, its own `structuredClone` and, under `-m`,
 * each member as a bare name.
 */
export function builtinsOf(host: Host): Record<string, unknown> {
  let builtins = builtinsByMembers.get(host.members);
  if (builtins) return builtins;
  const members = Object.getOwnPropertyDescriptors(host.members);
  for (const name of ALWAYS_PROMISED) {
    const member = members[name]!.value as (...values: unknown[]) => unknown;
    members[name]!.value = (...values: unknown[]) =>
      unprintable((async () => await member(...values))());
  }
  builtins = Object.create(null, host.options.bareNames ? members : {}) as Record<string, unknown>;
  builtins.Mucgly = Object.freeze(Object.defineProperties({}, members));
  builtins.structuredClone = cloneData;
  builtinsByMembers.set(host.members, builtins);
  return builtins;
}
