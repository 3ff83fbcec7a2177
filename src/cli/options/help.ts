/** Writes the text of `--help` from the table of flags. */
import { type Flag, FLAG_GROUPS } from "./flags.ts";

const INTRODUCTION = `Usage: mucgly [options] [FILE...]
       mucgly --rdoc [ARGS...]
       mucgly --ri [ARGS...]

Expands the macros in each FILE, such as -<.1+3>-. No FILE, or -, is standard input.
A flag marked ... may be repeated.`;

const CLOSING = `Environment:
  MUCGLY        a file of code to run first
  MUCGLY_LANG   the default for --lang
  NO_COLOR      turns colour off

Exit status: 0 done, 1 an error, 2 wrong usage, 3 --check found stale output.`;

export function helpText(): string {
  const groups = Object.entries(FLAG_GROUPS)
    .map(([title, flags]) => [`${title}:`, ...flags.map(describe)].join("\n"));
  return `${[INTRODUCTION, ...groups, CLOSING].join("\n\n")}\n`;
}

function describe({ short, long, value, choices, repeats, command, help }: Flag): string {
  const names = `${short ? `-${short},` : "   "} --${long}`;
  const usage = `${names}${value ? ` ${value}` : ""}${repeats ? "..." : command ? " ARGS..." : ""}`;
  return `  ${usage.padEnd(28)} ${help}${choices ? `: ${choices.join(", ")}` : ""}`;
}
