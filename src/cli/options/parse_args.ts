/** Splits a command line into flags and their values. */
import { nearest } from "../../base/nearest.ts";
import { type Flag, type FlagName, FLAGS } from "./flags.ts";
import { UsageError } from "../status.ts";

/** One flag as it was typed. A positional argument counts as `--files`. */
export interface Given {
  readonly name: FlagName;
  /** The flag's value, which is empty for a switch. */
  readonly value: string;
  /** The index of the argument in which the flag starts, or -1 for a flag from a project file. */
  readonly index: number;
  /** The folder of the project file, if the flag is a `--formatter` from that file. */
  readonly folder?: string;
}

/**
 * Parses the arguments. A flag's value is the next argument, even if that starts with a dash, as in
 * `-b '-{'`.
 */
export function parseArgs(args: readonly string[]): Given[] {
  const given: Given[] = [];
  let onlyFiles = false;
  for (let at = 0; at < args.length;) {
    const index = at;
    const arg = args[at++]!;
    const add = (flag: Flag, typed: string, attached: string | undefined) => {
      if (!flag.value && attached !== undefined) throw new UsageError(`${typed} takes no value`);
      const value = flag.value ? attached ?? args[at++] : "";
      if (value === undefined) throw new UsageError(`${typed} needs a value: ${flag.value}`);
      if (flag.choices && !flag.choices.includes(value)) {
        throw new UsageError(`${typed} takes ${flag.choices.join(" or ")}, not "${value}"`);
      }
      given.push({ name: flag.long as FlagName, value, index });
    };

    if (onlyFiles || arg === "-" || !arg.startsWith("-")) {
      given.push({ name: "files", value: arg, index });
    } else if (arg === "--") {
      onlyFiles = true;
    } else if (arg === "--stdio" && args.includes("--lsp")) {
      // Editors add this flag. The server has no other transport, so it is ignored.
      continue;
    } else if (arg.startsWith("--")) {
      const [, typed, attached] = /^([^=]*)(?:=(.*))?$/s.exec(arg)!;
      const flag = longFlag(typed!);
      add(flag, typed!, attached);
      if (flag.command && index === 0) break;
      if (flag.command) {
        throw new UsageError(`${typed} must come first`, {
          hint: `all that follows it is its own: see mucgly ${typed} --help`,
        });
      }
    } else {
      for (let letter = 1; letter < arg.length; letter++) {
        const flag = FLAGS.find(({ short }) => short === arg[letter]);
        if (!flag) throw new UsageError(`Unknown flag -${arg[letter]}`);
        add(flag, `-${flag.short}`, flag.value && arg.slice(letter + 1) || undefined);
        if (flag.value) break;
      }
    }
  }
  return given;
}

/** The flag with this long name, in which `-` and `_` are alike. */
export function flagNamed(name: string): Flag | undefined {
  return FLAGS.find(({ long }) => long.replaceAll("_", "-") === name.replaceAll("_", "-"));
}

function longFlag(typed: string): Flag {
  const flag = flagNamed(typed.slice(2));
  if (flag) return flag;
  const meant = nearest(typed.slice(2), FLAGS.map(({ long }) => long));
  throw new UsageError(`Unknown flag ${typed}`, { hint: meant && `did you mean --${meant}?` });
}
