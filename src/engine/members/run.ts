/** Implements `Mucgly.run`. `--formatter` shares its messages for programs that fail. */
import { Fault, messageOf } from "../../base/fault.ts";
import type { Encoding } from "../../files/encoding.ts";
import type { FileSystem } from "../../files/file_system.ts";
import { quietly } from "../../files/os.ts";
import { paths } from "../../files/paths.ts";
import { UTF8 } from "../../files/unicode.ts";
import type { Expansion } from "../expansion.ts";
import { optionsOf, string } from "./arguments.ts";
import { type Outcome, spawn } from "./spawn.ts";

/** Runs a program to its end, and returns its standard output. */
export function runProgram(
  { environment }: Expansion,
  program: string,
  args: unknown,
  options: unknown,
): string {
  const { files, options: { noPrograms, encoding = UTF8 } } = environment;
  if (noPrograms) throw new Fault(`Cannot run "${program}": ${noPrograms}`);
  if (!Array.isArray(args ??= [])) {
    throw new Fault("The arguments of a program are a list", {
      hint: 'for example run("git", ["describe"])',
    });
  }
  const words = args.map((word) =>
    typeof word === "number" || typeof word === "bigint" ? `${word}` : string(word)
  );
  const { input, cwd: folder } = optionsOf(options, "input", "cwd");
  const cwd = folder === undefined ? undefined : string(folder);
  const bytes = input === undefined || input instanceof Uint8Array
    ? input
    : encoding.encode(string(input));

  dependOnProgram(files.system, program, cwd ?? ".");
  environment.options.onLongRun?.();
  files.changes++;
  let outcome: Outcome;
  try {
    outcome = spawn(program, words, cwd, bytes);
  } catch (cause) {
    throw unstartable(program, cwd, cause);
  }
  if (outcome.code === 0) return encoding.decode(outcome.stdout);
  throw new Fault(failureOf([program, ...words], outcome, encoding));
}

/** Opens a program that is named by its path, so that depfiles and `--watch` count it as an input. */
export function dependOnProgram(files: FileSystem, program: string, folder: string): void {
  if (/[\\/]/.test(program)) quietly(() => files.open(paths.join(folder, program))?.close());
}

/** Says how a command has failed, and shows its standard error. */
export function failureOf(
  words: readonly string[],
  { stderr, code, signal }: Outcome,
  encoding: Encoding,
): string {
  const said = encoding.decode(stderr).trimEnd();
  const how = signal ? `was ended by ${signal}` : `failed with status ${code}`;
  return `"${words.join(" ")}" ${how}${said && `:\n${said}`}`;
}

/** Says why a program could not be started. */
export function unstartable(program: string, cwd: string | undefined, cause: unknown): Fault {
  const failed = `Cannot run "${program}"`;
  if (cause instanceof Deno.errors.NotCapable) {
    const flag = /--allow-\w+/.exec(cause.message)?.[0] ?? "--allow-run";
    return new Fault(`${failed}: Deno does not allow it`, {
      hint: `give Deno the flag ${flag}`,
      cause,
    });
  }
  if (!(cause instanceof Deno.errors.NotFound)) {
    return new Fault(`${failed}: ${messageOf(cause)}`, { cause });
  }
  if (cwd !== undefined && !quietly(() => Deno.statSync(cwd))) {
    return new Fault(`${failed}: there is no folder "${cwd}"`, { cause });
  }
  const hint = program.includes(" ")
    ? "there is no shell: give the arguments as a list"
    : undefined;
  return new Fault(`${failed}: no such program`, { hint, cause });
}
