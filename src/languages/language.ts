/** What the engine asks of a macro language, and what it offers in return. */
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
  /** {@link locate}, in a form that is cheap to keep. */
  detached(): (offset: number) => Location;
}

/** The local names of the enclosing blocks. Only its language looks inside. */
export type Scope = object;

/**
 * What a piece of code is for. The result of an `effect` is ignored, that of a `value` is written,
 * and that of a `test` is taken as true or false by JavaScript's rules. A promise is awaited first.
 */
export type Use = "effect" | "value" | "test";

export type Program = (scope: Scope) => unknown;

/** A `:break` or `:continue` on its way to a loop that lies outside the code that met it. */
export type Jump = "break" | "continue";

/**
 * A `:for` loop whose body has yet to be read. The engine runs the first turn as it reads, since
 * code there may change the hooks. The language runs the others.
 */
export interface Loop {
  /** The scope of the next turn, if there is one. */
  next(): Task<Scope | undefined>;
  /** Runs the later turns of `block`, each after its `:between`. */
  rest(block: Block, runtime: Runtime): Task;
  /** To be called however the loop ends. */
  close(): Task;
}

/**
 * How a file that runs as one function hands over to the engine, once its code has changed how the
 * text reads. The function throws what {@link after} gives. Each block that is open catches that,
 * has the engine stream the rest of the block, and throws it on.
 */
export interface Rereading {
  /** Whether code has changed the hooks or replaced a built-in command. */
  readonly due: boolean;
  /**
   * What to throw so that the text after `macro` is read anew. If the macro starts a part of a block
   * whose scope has not been entered, `taken` tells whether that part is to run.
   */
  after(macro: Macro, taken?: boolean): unknown;
  /** `outer` is the scope round the block. `laterTurns` is given for a loop in its first turn. */
  finishBlock(thrown: unknown, outer: Scope, laterTurns?: (block: Block) => Task): Task<never>;
  finishFile(thrown: unknown): Task;
}

/** Runs the body of a defined block token by token, which is quicker for its first calls. */
export interface Replayer {
  /** Whether the block should be compiled before `call` runs, and from then on not be replayed. */
  isWorthCompiling(call: Runtime): boolean;
  /** Runs the body in the scope that `call` has. */
  replay(call: Runtime): Task<unknown>;
}

/** A failure of code in the user's words. */
export interface Diagnosis extends FaultDetails {
  message: string;
  /** The code stops short, as it does when an end hook stands within it. */
  incomplete?: boolean;
}

/** One lasting environment of a macro language. */
export interface Language {
  /** The scope outside all blocks. */
  readonly globals: Scope;
  /** Sets a variable, for `-D` and `--data`. */
  set(name: string, value: unknown): void;
  /** A macro outside any tree. It is called for each, so it should compile each text only once. */
  compile(code: Code, use: Use): Program;
  /** A scope within `scope`, to which belongs all that is declared in it. */
  enter(scope: Scope): Scope;
  /** Starts the loop that the argument of a `:for` describes. */
  loop(header: Macro, scope: Scope): Task<Loop>;
  /** Runs a block as one function, in the runtime's scope. */
  run(block: Block, runtime: Runtime): Task<Jump | undefined>;
  /** Declares the function of a `:define`. Without this method, the block is given to {@link run}. */
  define?(block: Block, runtime: Runtime, replayer: Replayer): void;
  /** To be called when work in `scope` goes on after a wait, in which other work may have run. */
  resume?(scope: Scope): void;
  /** A hint, if the running `code` reads a key that its object lacks but has one like. */
  misspelling?(code: Code): string | undefined;
  /** Looks for slips in the code of a block, once all of the block has been read. */
  review?(block: Block, runtime: Runtime): void;
  /** Runs a whole file as one function. Without this method, every file is streamed. */
  runFile?(nodes: readonly Node[], runtime: Runtime, rereading: Rereading): Task<unknown>;
  /** False only if `code` cannot get hold of `Mucgly`, and so cannot pass it to a helper either. */
  mayReachMembers?(code: string): boolean;
  /** True only if evaluating `code` outside all blocks, right now, would run no other code. */
  isSelfContained?(code: Code): boolean;
  /** Runs a file of code. */
  source(file: SourceText): Eventual<void>;
  /** Runs the work of a top-level input, for a language that has something to do at its end. */
  supervise?<T>(job: object, work: Task<T>): Task<T>;
  /** Explains anything that was thrown while `running` ran, be it by code or by the engine. */
  diagnose(thrown: unknown, running: Code | undefined): Diagnosis;
}

/** What a compiled tree asks of the expansion that it runs in. A task is given only if work remains. */
export interface Runtime {
  /** The running macro and its scope, which compiled code keeps up to date. */
  macro: Macro | undefined;
  scope: Scope;
  copy(text: Text): void;
  /**
   * Ends a `.` macro: awaits `value`, writes it, and goes on as {@link conclude} does. It copies
   * `next` only if it gives no task.
   */
  show(value: unknown, next?: Text): Task<unknown> | undefined;
  /** Ends any other macro: awaits `result`, and does what the macro asked for. The task gives `result`. */
  conclude(result: unknown): Task<unknown> | undefined;
  /** Runs a macro that the language leaves to the engine, such as a command. */
  perform(macro: Macro): Task<unknown> | undefined;
  /** The macro with its inner macros run. */
  resolve(macro: Macro): Task<Macro>;
  /** Applies the macro's `|`, until the returned function is called. */
  indent(macro: Macro): () => void;
  /** Applies a `:divert`, until the returned function is called. */
  divert(macro: Macro): () => void;
  /** Marks the `:between` of a loop as running, until the returned function is called. */
  separate(loop: Block): () => void;
  /** To be called before a `:break` or a `:continue` jumps. */
  beforeJump(jump: Macro): void;
  /** Warns at `macro`, or else at the running one, once for each file and `kind`. */
  warn(kind: string, message: string, hint: string, macro?: Macro): void;
  /** Warns that the running macro writes `undefined` or `NaN` as text. */
  warnOfLost(value: undefined | number): void;
  /** Collects what is written until `stop`, for the body of a `:call`. */
  capture(): { stop(): void; text(): Task<unknown> };
  /** What a `:define` block becomes. Each call runs `body` in an expansion of its own. */
  define<T>(
    block: Block,
    body: (runtime: Runtime, values: T) => Task<unknown>,
  ): (values: T) => unknown;
  /** {@link define}, for a language that runs the body on a stack of its own. */
  opener(block: Block): Opener;
  /** What to wait for while the reader of the output is behind. */
  readonly backpressure: Promise<void> | undefined;
  /** Whether its reader or a command may make it wait, with no code waiting for it in turn. */
  readonly mayPause: boolean;
  /** Runs `action` so that the members of `Mucgly` act on this expansion. */
  within<T>(action: () => T): T;
  /** What to throw for a failure at the running macro. */
  positioned(thrown: unknown): unknown;
}

/** Begins a call of a defined block. */
export type Opener = (caller: Runtime) => Call;

export interface Call {
  /** What the body runs in. */
  readonly runtime: Runtime;
  /** Gives the text, or throws the body's failure as the engine reports it. */
  end(failure?: { thrown: unknown }): unknown;
}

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
    /** Whether what is written is only compared with the disk. */
    readonly check?: boolean;
    /** Whether the process is this run's alone, as on the command line. */
    readonly alone?: boolean;
    readonly autoEscape?: "html";
    readonly files: FileSystem;
    /** Where code's own writes go, if `files` converts what it is given. */
    readonly verbatimFiles?: FileSystem;
  };
  /** The expansion that the running code belongs to. */
  runtime(): Runtime;
  /** Puts something between the engine and `options.files`. */
  wrapFiles(wrap: (files: FileSystem) => FileSystem): void;
  /** The file of the running macro. */
  currentFile(): string;
  /** Reads a file of code at exactly this path. */
  readCode(path: string): SourceText;
  /** Tells of a file that code has read by itself, for depfiles and watching. */
  noteRead(path: string): void;
  /** To be called before running code that may loop for long, or go on after a wait. */
  expectAnything(): void;
  /** To be called once code has a way to change files behind Mucgly's back. */
  reachesOutside(): void;
  /** Tells which macro left a promise behind, in case it is rejected later. */
  leftBehind(promise: Promise<unknown>): void;
  /** Reports that the running macro, which lacks a dot, has dropped a value or a block's text. */
  dropped(what: "value" | "text"): void;
}

/** Thrown to end the current top-level input, successfully. */
export class Exit {}

/** `text` as code whose character at `offset` lies at `offset + shift` in `origin`. */
export function derivedCode(origin: Pick<Code, "locate">, text: string, shift: number = 0): Code {
  const locate = (offset: number) => origin.locate(Math.max(0, offset + shift));
  return { text, locate, detached: () => locate };
}

/** The place of an offset in `text`, if that is the code that is running or the tail of its header. */
export function locateWithin(running: Code, text: string, offset: number): Location | undefined {
  if (running.text.endsWith(text)) {
    return running.locate(running.text.length - text.length + offset);
  }
}
