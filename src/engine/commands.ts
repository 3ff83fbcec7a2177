import { Fault } from "../base/fault.ts";
import { nearest } from "../base/nearest.ts";
import { wait } from "../base/task.ts";
import { Exit } from "../languages/language.ts";
import { BLOCKS, bufferName } from "./blocks.ts";
import type { Expansion } from "./expansion.ts";
import { HOOK_COMMANDS } from "./hook_commands.ts";
import type { Command as CommandOf } from "./surroundings.ts";

type Command = CommandOf<Expansion>;

/** A command of the user's own. It gets the argument; a result other than `undefined` is written. */
export type CustomCommand = (argument: string) => unknown;

function refuse(problem: string): Command {
  return (_, { name }) => {
    throw new Fault(`Stray ":${name}": ${problem}`);
  };
}

const strayBranch = refuse("no :if is open in this file");
const strayRegion = refuse("regions are refreshed by --in-place");

const BUILT_IN: Record<string, Command> = {
  include: (x, { argument }) => x.include(x.session.find("include", argument.trim(), x.input)),
  source: (x, { argument }) => x.session.source(argument.trim(), x.input),
  comment() {},

  ...Object.fromEntries([...HOOK_COMMANDS].map(([name, change]): [string, Command] => [
    name,
    ({ input }, { argument }) => void (input.hooks = change(input.hooks, argument)),
  ])),

  block: (x) => void (x.outputs.top.muted = true),
  unblock: (x) => void (x.outputs.top.muted = false),
  output: (x, { argument }) => x.outputs.push(x.job.createOutput(argument.trim())),
  close: (x) => x.job.close(x.outputs.popFile()),
  exit() {
    throw new Exit();
  },

  ...BLOCKS,
  undivert: (x, macro) => x.outputs.top.write(x.session.diversions.take(bufferName(macro)), macro),
  elif: strayBranch,
  else: strayBranch,
  end: refuse("no block is open in this file"),
  gen: strayRegion,
  endgen: strayRegion,
};

/** The commands of one environment. */
export class Commands {
  readonly #table = new Map(Object.entries(BUILT_IN));

  add(name: string, fn: CustomCommand): void {
    if (!/^\S+$/.test(name)) throw new Fault(`"${name}" cannot be the name of a command`);
    if (Object.hasOwn(BUILT_IN, name)) throw new Fault(`":${name}" is a built-in command`);
    this.#table.set(name, function* (x, { argument }) {
      const result = yield* wait(fn(argument));
      if (result !== undefined) x.write(result);
    });
  }

  find(name: string): Command {
    const command = this.#table.get(name);
    if (command) return command;
    if (name === "") throw new Fault('The name of a command must follow ":" directly');
    const meant = name.startsWith("end") ? "end" : nearest(name, this.#table.keys(), name.length);
    throw new Fault(`Unknown command ":${name}"`, { hint: meant && `did you mean :${meant}?` });
  }
}
