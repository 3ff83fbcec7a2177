/** Gives access to the standard streams and to environment variables. */
import { builtin } from "../base/builtin.ts";
import type { FileReader, FileWriter } from "../files/file_system.ts";
import { chunkReader, directWriter, quietly, writeAll } from "../files/os.ts";

/** An environment variable, if Deno already allows reading it. The user is never prompted. */
export function readEnv(name: string): string | undefined {
  const { state } = Deno.permissions.querySync({ name: "env", variable: name });
  return state === "granted" ? Deno.env.get(name) : undefined;
}

/** What the standard streams are connected to. */
export interface Terminal {
  /** True if standard input is a terminal. */
  readonly typing: boolean;
  /** True if standard error is a terminal, and so can show a line of progress. */
  readonly progress: boolean;
  readonly color: boolean;
}

export function detectTerminal(): Terminal {
  const progress = Deno.stderr.isTerminal();
  // Deno has read NO_COLOR for us, which needs no permission.
  return { typing: Deno.stdin.isTerminal(), progress, color: progress && !Deno.noColor };
}

export function standardInput(): FileReader {
  return chunkReader("<STDIN>", Deno.stdin);
}

export function standardOutput(): FileWriter {
  return directWriter("<STDOUT>", Deno.stdout);
}

export function print(text: string): void {
  standardOutput().write(new TextEncoder().encode(text));
}

/** Writes to standard error. If that fails, there is nowhere left to say so. */
export function say(text: string): void {
  quietly(() => writeAll(Deno.stderr, new TextEncoder().encode(text)));
}

/** Sends what `console.log` and its kin print to standard error, away from the output. */
export function divertConsole(): void {
  const { error } = console;
  let full: Record<string, (...values: unknown[]) => void> | undefined;
  const viaNode = (name: string) => (...values: unknown[]) => {
    full ??= new (builtin("node:console").Console)(globalThis.process.stderr) as never;
    full![name]!(...values);
  };
  const others =
    "clear count countReset dir dirxml group groupCollapsed groupEnd table time timeEnd timeLog";
  Object.assign(console, { log: error, info: error, debug: error });
  for (const name of others.split(" ")) Reflect.set(console, name, viaNode(name));
}

/** Replaces control characters, so that the text cannot send commands to a terminal. */
export function printable(text: string): string {
  return text.replace(/[^\t\n -~\xa0-\ud7ff\ue000-\u{10ffff}]/gu, "\ufffd");
}
