/** Defines what the engine asks of a macro language, and what it offers the language in return. */
import type { FaultDetails } from "../base/fault.ts";
import type { Location, SourceText } from "../base/source_text.ts";
import type { Eventual, Task } from "../base/task.ts";
import type { FileSystem } from "../files/file_system.ts";
import type { Macro, Text } from "../syntax/tokens.ts";
import type { Block, Node } from "../syntax/tree.ts";

/** Code, and where it was typed. */
export interface Code {
  readonly text: string;
  /** The place of the character at `offset` in `text`. */
  locate(offset: number): Location;
  /** Returns a function like {@link locate} that does not keep the surrounding source in memory. */
  detached(): (offset: number) => Location;
}

/** The local names of the enclosing blocks. Only the language that made a scope looks inside it. */
export type Scope = object;

/**
 * What a piece of code is for. The result of an `effect` is ignored, that of a `value` is written,
 * and that of a `test` is taken as true or false by JavaScript's rules. A promise is awaited first.
 */
export type Use = "effect" | "value" | "test";

export type Program = (scope: Scope) => unknown;

/**
 * A `:break` or `:continue` that compiled code returns, because the loop that it acts on lies
 * outside that code.
 */
export type Jump = "break" | "continue";

/**
 * A `:for` loop whose body has yet to be read. The engine runs the first turn as it reads, since
 * code there may change the hooks. The language runs the others.
 */
export interface Loop {
  /** Begins the next turn and returns its scope, or `undefined` if there are no more items. */
  next(): Task<Scope | undefined>;
  /** Runs the later turns of `block`, each after its `:between`. */
  rest(block: Block, runtime: Runtime): Task;
  /** Releases the iterator. Call this whichever way the loop ends. */
  close(): Task;
}

/**
 * Lets a compiled file hand over to the engine, once its code has changed how the text is scanned.
 * The compiled function throws the value that {@link after} returns. Each open block catches that
 * value and calls {@link finishBlock}, and the file itself finally calls {@link finishFile}.
 */
export interface Rereading {
  /** Whether code has changed the hooks or replaced a built-in command. */
  readonly due: boolean;
  /**
   * Returns the value to throw so that the text after `macro` is scanned anew. If the macro starts
   * a part of a block whose scope has not been entered, `taken` tells whether that part is to run.
   */
  after(macro: Macro, taken?: boolean): unknown;
  /**
   * Streams the rest of the innermost block, and throws `thrown` again. `outer` is the scope round
   * the block. `laterTurns` is given for a loop in its first turn.
   */
  finishBlock(thrown: unknown, outer: Scope, laterTurns?: (block: Block) => Task): Task<never>;
  /** Streams the rest of the file. Anything but the value of {@link after} is thrown again. */
  finishFile(thrown: unknown): Task;
}

/** Runs the body of a defined block token by token, which is quicker for its first calls. */
export interface Replayer {
  /** Whether the block should now be compiled, for `call` and all later calls. */
  isWorthCompiling(call: Runtime): boolean;
  /** Runs the body in the scope that `call` has. */
  replay(call: Runtime): Task<unknown>;
}

/** A failure of code in the user's words. */
export interface Diagnosis extends FaultDetails {
  message: string;
  /** Whether the code ends too early, as it does when an end hook stands within it. */
  incomplete?: boolean;
}

/** One lasting environment of a macro language. */
export interface Language {
  /** The scope outside all blocks. */
  readonly globals: Scope;
  /** Sets a variable, for `-D` and `--data`. */
  set(name: string, value: unknown): void;
  /**
   * Compiles the code of one macro. The engine calls this for every macro, so it should cache by
   * text.
   */
  compile(code: Code, use: Use): Program;
  /** Makes a scope within `scope`. Whatever is declared in the new scope is local to it. */
  enter(scope: Scope): Scope;
  /** Starts the loop that the argument of a `:for` describes. */
  loop(header: Macro, scope: Scope): Task<Loop>;
  /** Runs a block as one function, in the runtime's scope. */
  run(block: Block, runtime: Runtime): Task<Jump | undefined>;
  /** Declares the function of a `:define`. Without this method, the block is given to {@link run}. */
  define?(block: Block, runtime: Runtime, replayer: Replayer): void;
  /**
   * The engine calls this when work in `scope` goes on after a wait, during which other work may
   * have run.
   */
  resume?(scope: Scope): void;
  /** Gives a hint if `code` reads a key that its object lacks, and the object has a similar key. */
  misspelling?(code: Code): string | undefined;
  /** Looks for slips in the code of a block, once all of the block has been read. */
  review?(block: Block, runtime: Runtime): void;
  /** Runs a whole file as one function. Without this method, every file is streamed. */
  runFile?(nodes: readonly Node[], runtime: Runtime, rereading: Rereading): Task<unknown>;
  /**
   * Whether `code` might get hold of `Mucgly`, to use it or to pass it on. In doubt, this returns
   * true.
   */
  mayReachMembers?(code: string): boolean;
  /**
   * Whether evaluating `code` now, outside all blocks, would run no other code, such as a function
   * or a getter. In doubt, this returns false.
   */
  isSelfContained?(code: Code): boolean;
  /** Runs a file of code. */
  source(file: SourceText): Eventual<void>;
  /** Runs the work of a top-level input, for a language that has something to do at its end. */
  supervise?<T>(job: object, work: Task<T>): Task<T>;
  /** Explains anything that code or the engine has thrown while the macro `running` ran. */
  diagnose(thrown: unknown, running: Code | undefined): Diagnosis;
}

/**
 * An expansion as compiled code sees it. Its methods return a task only if work remains, and the
 * caller must then run that task.
 */
export interface Runtime {
  /** The running macro and its scope, which compiled code keeps up to date. */
  macro: Macro | undefined;
  scope: Scope;
  copy(text: Text): void;
  /**
   * Ends a `.` macro: awaits `value`, writes it, and goes on as {@link conclude} does. `next` is
   * the text after the macro. It is copied too, unless a task is returned.
   */
  show(value: unknown, next?: Text): Task<unknown> | undefined;
  /**
   * Ends any other macro: awaits `result`, and runs the actions that the macro has queued. The task
   * returns the awaited `result`.
   */
  conclude(result: unknown): Task<unknown> | undefined;
  /** Runs a macro that the language leaves to the engine, such as a command. */
  perform(macro: Macro): Task<unknown> | undefined;
  /** Runs the inner macros of `macro`, and gives the macro with their text in their places. */
  resolve(macro: Macro): Task<Macro>;
  /** Applies the macro's `|`, until the returned function is called. */
  indent(macro: Macro): () => void;
  /** Applies a `:divert`, until the returned function is called. */
  divert(macro: Macro): () => void;
  /** Marks the `:between` of a loop as running, until the returned function is called. */
  separate(loop: Block): () => void;
  /**
   * Makes a `:break` or a `:continue` the running macro, and warns if it leaves a separator
   * dangling.
   */
  beforeJump(jump: Macro): void;
  /** Warns at `macro`, or else at the running one, once for each file and `kind`. */
  warn(kind: string, message: string, hint: string, macro?: Macro): void;
  /** Warns that the running macro writes `undefined` or `NaN` as text. */
  warnOfLost(value: undefined | number): void;
  /** Collects what is written until `stop`, for the body of a `:call`. */
  capture(): { stop(): void; text(): Task<unknown> };
  /** Makes the function of a `:define` block. Each call runs `body` in an expansion of its own. */
  define<T>(
    block: Block,
    body: (runtime: Runtime, values: T) => Task<unknown>,
  ): (values: T) => unknown;
  /**
   * Serves in place of {@link define} for a language that runs the body on a stack of its own, as
   * Ruby does.
   */
  opener(block: Block): Opener;
  /** The promise to wait for while the reader of the output is behind. */
  readonly backpressure: Promise<void> | undefined;
  /**
   * Whether this expansion is allowed to wait and may have to, either for a slow reader of the
   * output or for a command that the user has added.
   */
  readonly mayPause: boolean;
  /** Runs `action` so that the members of `Mucgly` act on this expansion. */
  within<T>(action: () => T): T;
  /** Returns the positioned error to throw for a failure at the running macro. */
  positioned(thrown: unknown): unknown;
}

/** Begins a call of a defined block. */
export type Opener = (caller: Runtime) => Call;

/** A call of a defined block that has begun. */
export interface Call {
  /** The expansion that the body runs in. */
  readonly runtime: Runtime;
  /**
   * Ends the call and returns its text. If the body has failed, this throws the failure as the
   * engine reports it.
   */
  end(failure?: { thrown: unknown }): unknown;
}

/** An environment as its language sees it. */
export interface Host {
  /** The members of `Mucgly`. Those that return promises in JavaScript do so only if they wait. */
  readonly members: Record<string, unknown>;
  readonly options: {
    /** Whether the members are also offered as bare names. */
    readonly bareNames?: boolean;
    /** Whether files must be reached through `members` and this object alone. */
    readonly confined?: boolean;
    /** Whether a scope may still be used after its block has ended, by a deferred macro. */
    readonly multipass?: boolean;
    /** Whether outputs are only compared with the disk, as under `--check`. */
    readonly check?: boolean;
    /** Whether the process ends with this run, as it does on the command line. */
    readonly alone?: boolean;
    readonly autoEscape?: "html";
    readonly files: FileSystem;
    /**
     * The file system for files that code writes directly. It is set when `files` would convert the
     * text that is written to it.
     */
    readonly verbatimFiles?: FileSystem;
  };
  /** The expansion that the running code belongs to. */
  runtime(): Runtime;
  /** Replaces the engine's file system by what `wrap` makes of it. */
  wrapFiles(wrap: (files: FileSystem) => FileSystem): void;
  /** The file of the running macro. */
  currentFile(): string;
  /** Reads a file of code at exactly this path. */
  readCode(path: string): SourceText;
  /** Records a file that code has read by itself, for depfiles and watching. */
  noteRead(path: string): void;
  /** Call this before running code that may loop for long, or may go on after a wait. */
  expectLoopsOrPromises(): void;
  /** Call this once code has a way to change files without going through Mucgly. */
  reachesOutside(): void;
  /** Records that the running macro has not awaited `promise`, in case it is rejected later. */
  leftBehind(promise: Promise<unknown>): void;
  /** Reports that the running macro, which lacks a dot, has dropped a value or a block's text. */
  dropped(what: "value" | "text"): void;
}

/** Thrown to end the current top-level input, successfully. */
export class Exit {}

/**
 * Makes code of `text`. Its character at `offset` counts as typed at `offset + shift` in `origin`.
 */
export function derivedCode(origin: Pick<Code, "locate">, text: string, shift: number = 0): Code {
  const locate = (offset: number) => origin.locate(Math.max(0, offset + shift));
  return { text, locate, detached: () => locate };
}

/**
 * Gives the place of `offset` in `text`, provided that the running code is `text` or ends with it.
 * For example, `:for x of list` ends with the code `list`.
 */
export function locateWithin(running: Code, text: string, offset: number): Location | undefined {
  if (running.text.endsWith(text)) {
    return running.locate(running.text.length - text.length + offset);
  }
}
