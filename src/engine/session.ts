import { Fault } from "../base/fault.ts";
import { MAX_DEPTH } from "../base/limits.ts";
import { MucglyError } from "../base/mucgly_error.ts";
import { drive, type Eventual, type Task, wait } from "../base/task.ts";
import type { Encoding } from "../files/encoding.ts";
import type { FileSystem } from "../files/file_system.ts";
import { paths } from "../files/paths.ts";
import { type FoundFile, search } from "../files/search.ts";
import type { Language } from "../languages/language.ts";
import type { LanguageName } from "../languages/load.ts";
import { Hooks } from "../syntax/hooks.ts";
import type { Dialect } from "../syntax/tokens.ts";
import { Commands } from "./commands.ts";
import { Context } from "./context.ts";
import { explain, remember, type Site, unpositioned } from "./diagnostics.ts";
import { Diversions } from "./output/diversions.ts";
import type { Expansion } from "./expansion.ts";
import type { Input } from "./input.ts";
import { Passes } from "./output/passes.ts";
import type { Environment } from "./surroundings.ts";
import { Workspace } from "./workspace.ts";

export interface SessionOptions {
  files: FileSystem;
  language: LanguageName;
  includeDirs: readonly string[];
  /** For files without a byte-order mark. */
  encoding?: Encoding;
  classic?: boolean;
  bareNames?: boolean;
  multipass?: boolean;
  lineDirectives?: boolean;
  /** Code must reach files through Mucgly alone. */
  confined?: boolean;
  warn(warning: MucglyError): void;
  /** Called, perhaps often, once the run may take a while. */
  onLongRun?(): void;
  /** Awaited before outputs are committed if code may have left promises behind. */
  settle?(): Promise<void>;
}

/** One environment: its language, and all else that lasts from one input to the next. */
export class Session implements Environment<Expansion> {
  /** What each top-level input starts with. */
  hooks: Hooks = Hooks.DEFAULT;
  language!: Language;
  readonly dialect: Dialect;
  readonly workspace: Workspace;
  readonly commands: Commands = new Commands();
  readonly diversions: Diversions = new Diversions();
  readonly passes: Passes | undefined;
  readonly #context = new Context<Expansion>();
  readonly #leftBehind = new WeakMap<Promise<unknown>, Site>();
  #mayHavePromises = false;

  /** Use `createSession`, which also gives it its language. */
  constructor(readonly options: SessionOptions) {
    const ruby = options.language === "ruby";
    this.dialect = { classic: ruby || options.classic === true, slashComments: !ruby };
    this.workspace = new Workspace(
      options.files,
      options.encoding,
      (message, details) => options.warn(new MucglyError(message, details)),
    );
    this.passes = options.multipass ? new Passes() : undefined;
  }

  /** The expansion that the running code belongs to. */
  get current(): Expansion {
    return this.#context.current!;
  }

  /** Runs a task on behalf of an expansion. */
  drive<T>(x: Expansion, task: Task<T>): Eventual<T> {
    const result = drive(task, (stretch) => this.#context.run(x, stretch));
    if (result instanceof Promise) this.#expectPromises();
    return result;
  }

  /** Opens a file that a template reads, wherever it is first found. */
  find(verb: string, name: string, from: { name: string; sourcing?: string[] }): FoundFile {
    const current = [...from.sourcing?.slice(-1) ?? [], from.name];
    const nearby = [...current.map((file) => paths.dirname(file)), ...this.options.includeDirs];
    const folders = this.dialect.classic ? [".", ...nearby] : [...nearby, "."];
    return search(this.workspace.files, verb, name, folders);
  }

  /** Runs a file of code that a template names. */
  *source(name: string, from: Input): Task {
    const code = this.workspace.text(this.find("source", name, from));
    try {
      if (from.sourcing.push(code.file) > MAX_DEPTH) {
        throw new Fault(`Sourced files nest more than ${MAX_DEPTH} deep`);
      }
      yield* wait(this.language.source(code));
    } finally {
      from.sourcing.pop();
    }
  }

  /** Gives promises that were left behind the chance to fail before outputs are committed. */
  *settle(): Task {
    if (this.#mayHavePromises) yield* wait(this.options.settle?.());
  }

  /** Explains a failure that reached no macro, such as the rejection of a forgotten `promise`. */
  explainStray(thrown: unknown, promise?: Promise<unknown>): MucglyError {
    const site = (promise && this.#leftBehind.get(promise)) ?? this.#context.latest;
    return site ? explain(thrown, site) : unpositioned(thrown);
  }

  #expectPromises(): void {
    this.#mayHavePromises = true;
    this.options.onLongRun?.();
  }

  /** See `Host.expectAnything`. */
  expectAnything(): void {
    this.#context.followWaits();
    this.#expectPromises();
  }

  /** See `Host.leftBehind`. */
  noteLeftBehind(promise: Promise<unknown>): void {
    this.#leftBehind.set(promise, remember(this.current));
    this.#expectPromises();
  }
}
