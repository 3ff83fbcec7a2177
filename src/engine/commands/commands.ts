/** Lists the built-in `:` commands, and finds the one to run for a macro. */
import { Fault } from "../../base/fault.ts";
import { nearest } from "../../base/nearest.ts";
import { type Task, wait } from "../../base/task.ts";
import { Exit, type Jump } from "../../languages/language.ts";
import { REPLACEABLE, ROLES, strayReason } from "../../syntax/grammar.ts";
import { HOOK_COMMANDS } from "../../syntax/hook_commands.ts";
import type { Macro } from "../../syntax/tokens.ts";
import type { Environment } from "../environment.ts";
import type { Expansion } from "../expansion.ts";
import type { Reader } from "../input/reader.ts";
import type { CustomCommand } from "../own_commands.ts";
import { divertBlock, ifBlock, rawBlock, type RunBlock, wholeBlock } from "./blocks.ts";
import { defineBlock } from "./define.ts";
import { forBlock } from "./for.ts";
import { include } from "./include.ts";
import { endItem, mute, pushOutput, startItem } from "./outputs.ts";

/** A command that opens no block. */
type SimpleCommand = (expansion: Expansion, macro: Macro) => Task | void;

/**
 * The blocks that the engine can run token by token. Any other block is read whole and compiled.
 */
const STREAMED: Record<string, RunBlock> = {
  if: ifBlock,
  for: forBlock,
  define: defineBlock,
  raw: rawBlock,
  divert: divertBlock,
};

function strayRegion(_: Expansion, { name }: Macro): never {
  throw new Fault(`Stray ":${name}": regions are refreshed by --in-place`);
}

export const COMMANDS: ReadonlyMap<string, SimpleCommand> = new Map(Object.entries<SimpleCommand>({
  include: (expansion, { argument }) => include(expansion, argument.trim()),
  source: ({ environment, input }, { argument }) => environment.source(argument.trim(), input),
  comment() {},

  ...Object.fromEntries([...HOOK_COMMANDS].map(([name, change]): [string, SimpleCommand] => [
    name,
    ({ input, environment }, macro) => {
      if (name === "strict" && environment.options.classic) {
        throw new Fault('":strict" cannot be combined with --classic');
      }
      input.watcher?.readingChanged(macro);
      input.hooks = change(input.hooks, macro.argument);
    },
  ])),

  block: mute,
  unblock: mute,
  output: (expansion, { argument }) => pushOutput(expansion, argument.trim()),
  *file(expansion, { argument }) {
    yield* endItem(expansion);
    startItem(expansion, argument.trim());
  },
  close: ({ outputs, job }) => job.close(outputs.popFile()),
  exit() {
    throw new Exit();
  },
  undivert: ({ outputs, environment }, macro) =>
    outputs.top.write(environment.diversions.take(macro), macro),
  gen: strayRegion,
  endgen: strayRegion,
}));

export function runCommand(
  expansion: Expansion,
  macro: Macro,
  reader?: Reader,
): Task<Jump | void> | void {
  const { name } = macro;
  const block = macro.role === "opener" ? reader?.tree.innermost : undefined;
  if (block?.opening.start === macro.start && block.name === name) {
    return (STREAMED[name] ?? wholeBlock)(expansion, block, macro, reader!);
  }
  const { ownCommands } = expansion.environment;
  const own = ownCommands.get(name);
  if (own) return runOwn(expansion, own, macro);
  const command = COMMANDS.get(name);
  if (command) return command(expansion, macro);

  if (name === "") throw new Fault('The name of a command must follow ":" directly');
  if (ROLES.get(name) === "opener") throw new Fault(`The name ":${name}" cannot be computed`);
  if (ROLES.has(name)) throw new Fault(`Stray ":${name}": ${strayReason(name)}`);
  const names = [...COMMANDS.keys(), ...ROLES.keys(), ...ownCommands.keys()];
  const meant = SYNONYMS.find(([pattern]) => pattern.test(name))?.[1] ??
    nearest(name, names, Math.max(1, Math.floor(name.length / 3)));
  throw new Fault(`Unknown command ":${name}"`, { hint: meant && `did you mean :${meant}?` });
}

/**
 * The names that other template languages have for a command, each with the name that it has here.
 */
export const SYNONYMS: [RegExp, string][] = [
  [/^end/, "end"],
  [/^else?if$/, "elif"],
  [/^(?:foreach|each|range)$/, "for"],
  [/^switch$/, "case"],
  [/^(?:def|macro)$/, "define"],
];

function* runOwn(expansion: Expansion, command: CustomCommand, { argument }: Macro): Task {
  const result = yield* wait(command(argument));
  if (result !== undefined) expansion.write(result);
}

/** Adds a command of the user's own. */
export function addCommand(
  { ownCommands }: Environment,
  name: string,
  command: CustomCommand,
): void {
  if (!/^\S+$/.test(name)) throw new Fault(`"${name}" cannot be the name of a command`);
  // A template that is older than `:file` may have its own command of that name.
  if ((COMMANDS.has(name) || ROLES.has(name)) && !REPLACEABLE.has(name) && name !== "file") {
    throw new Fault(`":${name}" is a built-in command`);
  }
  ownCommands.set(name, command);
}
