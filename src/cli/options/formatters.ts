/** Reads the values of `--formatter`. */
import defer * as shlex from "npm:shlex@3.0.0";
import { UsageError } from "../status.ts";
import type { Given } from "./parse_args.ts";

export interface Formatter {
  readonly glob: string;
  /** The program, and then its arguments. */
  readonly words: readonly string[];
  /**
   * The folder in which the program runs and the glob starts: the project's, or the working one.
   */
  readonly folder: string;
}

export function readFormatters(given: readonly Given[]): Formatter[] {
  return given.filter(({ name }) => name === "formatter").map(({ value, folder = "." }) => {
    const [, glob, command = ""] = /^([^=]+)=(.*)$/s.exec(value) ?? [];
    const words = wordsOf(command);
    if (glob !== undefined && words[0]) return { glob, words, folder };
    throw new UsageError(`--formatter takes GLOB=COMMAND, not "${value}"`, {
      hint: "for example --formatter '*.go=gofmt'",
    });
  });
}

function wordsOf(command: string): string[] {
  // A shell also drops the backslash of \$ and \` within double quotes, which shlex does not.
  const unescaped = command.replace(
    /\\.|'[^']*'|("(?:\\.|[^"\\])*")/gs,
    (part, quoted?: string) => quoted?.replace(/\\([$`])|\\./gs, (all, own) => own ?? all) ?? part,
  );
  try {
    return shlex.split(unescaped);
  } catch {
    throw new UsageError(`The formatter's command ends within quotes or an escape: ${command}`);
  }
}
