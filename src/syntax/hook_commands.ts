/** Defines the commands that only change how the rest of a file is scanned, such as `:hook`. */
import { Fault } from "../base/fault.ts";
import type { Hooks } from "./hooks.ts";
import { STRICT_RULES } from "./rules.ts";

type Change = (hooks: Hooks, argument: string) => Hooks;

/** For each such command, a function from the old hooks and the argument to the new hooks. */
export const HOOK_COMMANDS: ReadonlyMap<string, Change> = new Map<string, Change>([
  ["hook", (hooks, argument) => {
    const [beg = "", end = beg, ...more] = argument.trim().split(/\s+/);
    if (more.length > 0) throw new Fault('":hook" takes a begin hook and an end hook');
    return hooks.withPair(beg, end);
  }],
  ["hookbeg", (hooks, beg) => hooks.withPair(beg, hooks.end)],
  ["hookend", (hooks, end) => hooks.withPair(hooks.beg, end)],
  ["hookesc", (hooks, esc) => hooks.withEscape(esc)],
  ["escape", (hooks, esc) => hooks.withEscape(esc)],
  ["hookall", (hooks, all) => hooks.withPair(all, all).withEscape(all)],
  ["eater", (hooks, eater) => hooks.withEater(eater)],
  ["strict", (hooks, argument) => {
    if (argument.trim() !== "") throw new Fault('":strict" takes no argument');
    return hooks.withRules(STRICT_RULES);
  }],
]);
