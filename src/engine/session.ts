import { Fault, messageOf } from "../base/fault.ts";
import { Late } from "../base/late.ts";
import { MAX_DEPTH } from "../base/limits.ts";
import { MucglyError } from "../base/mucgly_error.ts";
import type { SourceText } from "../base/source_text.ts";
import { drive, type Eventual, type Task, wait } from "../base/task.ts";
import type { Encoding } from "../files/encoding.ts";
import type { FileSystem } from "../files/file_system.ts";
import { quietly } from "../files/os.ts";
import { paths } from "../files/paths.ts";
import { type FoundFile, search } from "../files/search.ts";
import type { Host, Language } from "../languages/language.ts";
import { type LanguageName, loadLanguage } from "../languages/load.ts";
import { Hooks } from "../syntax/hooks.ts";
import type { Dialect } from "../syntax/tokens.ts";
import { Commands } from "./commands.ts";
import { Context } from "./context.ts";
import { explain, remember, type Site } from "./diagnostics.ts";
import { Diversions } from "./diversions.ts";
import type { Expansion } from "./expansion.ts";
import type { Input } from "./input.ts";
import { Job } from "./job.ts";
import { createMembers } from "./members.ts";
import type { Output } from "./output.ts";
import { Passes } from "./passes.ts";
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
export class Session {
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

  private constructor(readonly options: SessionOptions) {
    const ruby = options.language === "ruby";
    this.dialect = { classic: ruby || options.classic === true, slashComments: !ruby };
    this.workspace = new Workspace(options.files, options.encoding);
    this.passes = options.multipass ? new Passes() : undefined;
  }

  static async create(options: SessionOptions): Promise<Session> {
    await Late.prepare(options.confined === true);
    const session = new Session(options);
    session.language = await loadLanguage(options.language, session.#host());
    return session;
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

  /** Runs configuration code. The hooks that it leaves are the new defaults. */
  async configure(code: SourceText, output: Output): Promise<void> {
    const job = new Job(this, code.file, output);
    const { language } = this;
    await job.run((function* () {
      yield* wait(language.source(code));
      yield* job.root.runErrands();
    })());
    this.hooks = job.root.input.hooks;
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

  #host(): Host {
    const { workspace, options } = this;
    return {
      members: createMembers(this),
      bareNames: options.bareNames === true,
      confined: options.confined === true,
      keepsScopes: options.multipass === true,
      currentFile: () => this.current.input.name,
      readCode: (path) => workspace.text(workspace.open(path)),
      noteRead: (path) => quietly(() => workspace.files.open(path)?.close()),
      realPath: (path) => workspace.files.realPath(path),
      expectAnything: () => {
        this.#context.followWaits();
        this.#expectPromises();
      },
      leftBehind: (promise) => {
        this.#leftBehind.set(promise, remember(this.current));
        this.#expectPromises();
      },
    };
  }
}

/** A failure outside any template, as a `MucglyError`. */
export function unpositioned(thrown: unknown): MucglyError {
  if (thrown instanceof MucglyError) return thrown;
  const { hint, location, cause = thrown } = thrown instanceof Fault ? thrown : {};
  return new MucglyError(messageOf(thrown), { hint, location, cause });
}
