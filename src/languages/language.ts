/** What the engine asks of a macro language, and what it offers in return. */
import type { FaultDetails } from "../base/fault.ts";
import type { Location, SourceText } from "../base/source_text.ts";
import type { Eventual } from "../base/task.ts";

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

/** The turns of a `:for` loop. */
export interface Loop {
  readonly items: Iterable<unknown> | AsyncIterable<unknown>;
  /** The scope of the turn for `item`. */
  bind(item: unknown): Scope;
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
  /** It is called for each macro, so it should compile each distinct text only once. */
  compile(code: Code, use: Use): Program;
  /** Starts the loop that the argument of a `:for` describes. */
  loop(header: Code, scope: Scope): Eventual<Loop>;
  /** Declares the function that the argument of a `:define` describes. */
  define(header: Code, scope: Scope, body: (scope: Scope) => Eventual<string>): void;
  /** Runs a file of code. */
  source(file: SourceText): Eventual<void>;
  /** Explains anything that was thrown while `running` ran, be it by code or by the engine. */
  diagnose(thrown: unknown, running: Code | undefined): Diagnosis;
}

export interface Host {
  /** The members of `Mucgly`. Those that return promises in JavaScript do so only if they wait. */
  readonly members: Record<string, unknown>;
  /** Whether the members are also offered as bare names. */
  readonly bareNames: boolean;
  /** Whether files must be reached through `members` and this object alone. */
  readonly confined: boolean;
  /** Whether a scope may still be used after its block has ended, as by a deferred macro. */
  readonly keepsScopes: boolean;
  /** The file of the running macro. */
  currentFile(): string;
  /** Reads a file of code at exactly this path. */
  readCode(path: string): SourceText;
  /** Tells of a file that code has read by itself, for depfiles and watching. */
  noteRead(path: string): void;
  realPath(path: string): string;
  /** To be called before running code that may loop for long, or go on after a wait. */
  expectAnything(): void;
  /** Tells which macro left a promise behind, in case it is rejected later. */
  leftBehind(promise: Promise<unknown>): void;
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
