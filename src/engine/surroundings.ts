/** What an expansion, `X`, and its commands need of the session and the job that they run in. */
import type { Eventual, Task } from "../base/task.ts";
import type { FoundFile } from "../files/search.ts";
import type { Language } from "../languages/language.ts";
import type { Dialect, Macro } from "../syntax/tokens.ts";
import type { Site } from "./diagnostics.ts";
import type { Diversions } from "./output/diversions.ts";
import type { Input } from "./input.ts";
import type { Output } from "./output/output.ts";
import type { ReadingObserver, Tokens } from "./token_streams.ts";
import type { Workspace } from "./workspace.ts";

/** Runs a `:` command. One that encloses text reads its body from `tokens`. */
export type Command<X> = (x: X, macro: Macro, tokens: Tokens) => Task | void;

/** See `Session`. */
export interface Environment<X> {
  readonly language: Language;
  readonly dialect: Dialect;
  readonly options: { confined?: boolean };
  readonly workspace: Workspace;
  readonly commands: { find(name: string): Command<X> };
  readonly diversions: Diversions;
  readonly current: X;
  drive<T>(x: X, task: Task<T>): Eventual<T>;
  find(verb: string, name: string, from: Input): FoundFile;
  source(name: string, from: Input): Task;
}

/** See `Job`. */
export interface TopLevel<X> extends ReadingObserver {
  readonly session: Environment<X>;
  readonly congestion: Promise<void> | undefined;
  readonly lineEnding: string;
  createOutput(path: string): Output;
  close(output: Output): Task;
  defer(macro: Macro, x: X): string;
  noteValue(text: string, site: Site): void;
}
