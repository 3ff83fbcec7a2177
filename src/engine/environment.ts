/** Defines the environment, which holds all that lasts from one input to the next. */
import { Fault, type Slip } from "../base/fault.ts";
import { MAX_DEPTH } from "../base/limits.ts";
import { MucglyError } from "../base/mucgly_error.ts";
import { type Task, wait } from "../base/task.ts";
import type { Encoding } from "../files/encoding.ts";
import type { FileSystem } from "../files/file_system.ts";
import { paths } from "../files/paths.ts";
import { type FoundFile, search } from "../files/search.ts";
import type { Language } from "../languages/language.ts";
import type { LanguageName } from "../languages/load.ts";
import type { Hooks } from "../syntax/hooks.ts";
import type { Dialect } from "../syntax/tokens.ts";
import { explain, remember, type Site, unpositioned } from "./diagnostics.ts";
import { Files } from "./files.ts";
import type { IncludeCache } from "./input/include_cache.ts";
import type { Input } from "./input/input.ts";
import { Deferrals } from "./output/deferrals.ts";
import { Diversions } from "./output/diversions.ts";
import { OwnCommands, type ReadingWatcher } from "./own_commands.ts";

export interface EnvironmentOptions {
  files: FileSystem;
  /**
   * The file system for files that code writes by itself. It is needed if `files` converts what is
   * written, as under `--render`.
   */
  verbatimFiles?: FileSystem;
  language: LanguageName;
  includeDirs: readonly string[];
  /** The encoding of files without a byte-order mark. */
  encoding?: Encoding;
  classic?: boolean;
  strict?: boolean;
  autoEscape?: "html";
  bareNames?: boolean;
  multipass?: boolean;
  lineDirectives?: boolean;
  /** Whether outputs are only compared with the disk, as under `--check`. */
  check?: boolean;
  /** Whether code must reach files through Mucgly alone, as in the sandbox. */
  confined?: boolean;
  /** Why `Mucgly.run` is refused, if it is. */
  noPrograms?: string;
  /**
   * Whether this run has the process to itself, as on the command line. If so, no other code in the
   * process changes files, and blocking the thread holds nobody up.
   */
  alone?: boolean;
  warn(warning: MucglyError): void;
  /** Is called, perhaps many times, when it turns out that the run may take a while. */
  onLongRun?(): void;
  /**
   * Is called at the end of each top-level input. It may throw, to keep the outputs as they were.
   */
  beforeCommit?(): void;
  /**
   * Is awaited before outputs are committed, if code may have started promises that nothing awaits.
   */
  settle?(): Promise<void>;
}

/** One language with its variables, together with the user's commands and the diversions. */
export class Environment implements Dialect {
  language!: Language;
  /** The expansion in which code ran last. */
  latest: Site | undefined = undefined;
  /** Whether code may have started promises that nothing awaits. */
  mayHavePromises = false;
  /** Whether files may change at any time, without {@link Files.changes} being increased. */
  filesMayChange: boolean;
  /** One watcher for each compiled file that is running. */
  readonly watchers: ReadingWatcher[] = [];
  readonly deferrals: Deferrals | undefined;
  readonly slashComments: boolean;
  #diversions: Diversions | undefined = undefined;
  #files: Files | undefined = undefined;
  #ownCommands: OwnCommands | undefined = undefined;
  #leftBehind: WeakMap<Promise<unknown>, Site> | undefined = undefined;

  /**
   * Each top-level input starts with `hooks`. `slips` holds a key for each warning that has been
   * given. `createEnvironment` sets the language afterwards.
   */
  constructor(
    readonly options: EnvironmentOptions,
    public hooks: Hooks,
    readonly includes: IncludeCache,
    readonly slips: Set<string>,
  ) {
    this.slashComments = options.language !== "ruby";
    this.deferrals = options.multipass ? new Deferrals() : undefined;
    this.filesMayChange = !options.alone;
  }

  /**
   * The files, the diversions and the commands are made at their first use, because a compiled
   * template makes an environment for each render.
   */
  get files(): Files {
    const { files, encoding, warn } = this.options;
    return this.#files ??= new Files(
      files,
      encoding,
      (message, details) => warn(new MucglyError(message, details)),
    );
  }

  get diversions(): Diversions {
    return this.#diversions ??= new Diversions();
  }

  get ownCommands(): OwnCommands {
    return this.#ownCommands ??= new OwnCommands(this);
  }

  /** Searches the folders for a file that a template reads, and opens the first match. */
  find(verb: string, name: string, from: Pick<Input, "name"> & Partial<Input>): FoundFile {
    const current = [...from.sourcing?.slice(-1) ?? [], from.name];
    const nearby = [...current.map((file) => paths.dirname(file)), ...this.options.includeDirs];
    const { rules } = from.hooks ?? this.hooks;
    return search(
      this.files.system,
      verb,
      name,
      rules.readsHereFirst ? [".", ...nearby] : [...nearby, "."],
    );
  }

  /** Runs a file of code, for `:source` and `Mucgly.source`. */
  *source(name: string, from: Input): Task {
    const code = this.files.text(this.find("source", name, from));
    try {
      if (from.sourcing.push(code.file) > MAX_DEPTH) {
        throw new Fault(`Sourced files nest more than ${MAX_DEPTH} deep`);
      }
      yield* wait(this.language.source(code));
    } finally {
      from.sourcing.pop();
    }
  }

  /**
   * Throws a fatal slip as an error. Any other slip gets a warning, once for each file and kind.
   */
  slip(slip: Slip): void {
    const { message, location, hint, kind, fatal } = slip;
    if (!fatal && this.hasWarned(kind, location?.file)) return;
    const problem = new MucglyError(message, { location, hint, chain: this.latest?.input.chain });
    if (fatal) throw problem;
    this.slips.add(`${kind} ${location?.file}`);
    this.options.warn(problem);
  }

  hasWarned(kind: string, file: string | undefined): boolean {
    return this.slips.has(`${kind} ${file}`);
  }

  /**
   * Notes that the run may take long, and must wait for stray promises before it commits outputs.
   */
  expectPromises(): void {
    this.mayHavePromises = true;
    this.options.onLongRun?.();
  }

  /** Remembers which macro has made a promise without awaiting it, in case it is rejected later. */
  noteLeftBehind(promise: Promise<unknown>, site: Site): void {
    (this.#leftBehind ??= new WeakMap()).set(promise, remember(site));
    this.expectPromises();
  }

  /** Explains a failure that reached no macro, such as the rejection of a forgotten `promise`. */
  explainUncaught(thrown: unknown, promise?: Promise<unknown>): MucglyError {
    const site = (promise && this.#leftBehind?.get(promise)) ?? this.latest;
    return site ? explain(thrown, site) : unpositioned(thrown);
  }
}
