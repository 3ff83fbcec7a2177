/** Finds the built-in commands that a file with a `:define` is going to replace by its own. */
import { Fault } from "../../base/fault.ts";
import { REPLACEABLE } from "../../syntax/grammar.ts";
import type { Macro } from "../../syntax/tokens.ts";
import type { Environment } from "../environment.ts";

/** A call of the member `command`, with the name that it is given. */
const ADDS_COMMAND = {
  js: /\bcommand\s*\([\s(]*["'`](\w+)/g,
  ruby: /\bcommand[\s(]*["'`:](\w+)/g,
};

/** The source that was last searched for command names, so that each is searched once. */
const searched = new WeakMap<Environment, object>();

/**
 * A defined block may use a command that the template adds only later. If that command has the name
 * of a built-in one, such as `while`, the body must not be read by the built-in's rules. That
 * decides where the body ends, so it cannot wait until the command is added. This function
 * therefore searches the source, and reserves each name that it finds. A wrong guess is never
 * silent: a reserved command that is never added fails when it is used, and a command that the
 * search misses gets a warning when the block is called.
 */
export function expectOwnCommands(
  environment: Environment,
  { rules, setting: { source } }: Macro,
): void {
  if (rules.slipsFail || searched.get(environment) === source) return;
  searched.set(environment, source);
  const { ownCommands, options } = environment;
  for (const [, name = ""] of source.text.matchAll(ADDS_COMMAND[options.language])) {
    if (!REPLACEABLE.has(name) || ownCommands.has(name)) continue;
    ownCommands.set(name, () => {
      throw new Fault(`":${name}" is the template's own command, which it has not added yet`, {
        hint:
          `this file has a :define, and what looks like a call that adds "${name}" as a command`,
      });
    });
  }
}
