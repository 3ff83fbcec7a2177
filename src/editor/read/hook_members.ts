/**
 * Mirrors the members of `Mucgly` that change the hooks, so that the checker can follow such a
 * change. The engine's own members cannot be used, because they act on a running expansion.
 */
import { type Hooks, pairsOf } from "../../syntax/hooks.ts";

type Change = (hooks: Hooks, ...args: unknown[]) => Hooks;

/** For each such member, a function from the old hooks and the arguments to the new hooks. */
export const HOOK_MEMBERS: ReadonlyMap<string, Change> = new Map<string, Change>([
  ["sethook", (hooks, beg = "", end = "") => hooks.withPair(`${beg}`, `${end}`)],
  ["sethookbeg", (hooks, beg = "") => hooks.withPair(`${beg}`, hooks.end)],
  ["sethookend", (hooks, end = "") => hooks.withPair(hooks.beg, `${end}`)],
  ["sethookesc", (hooks, esc = "") => hooks.withEscape(`${esc}`)],
  ["seteater", (hooks, eater) => hooks.withEater(`${eater ?? ""}`)],
  ["multihook", (hooks, ...values) => hooks.withPairs(pairsOf(values))],
]);
