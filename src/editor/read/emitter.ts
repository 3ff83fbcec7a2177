/** What reading templates asks of a macro language, and what it offers in return. */
import type { Macro } from "../../syntax/tokens.ts";
import type { Block } from "../../syntax/tree.ts";
import type { Origin, Place } from "../finding.ts";
import type { Code } from "./code.ts";

/** In place of a value that only a run would tell. */
export const COMPUTED: unique symbol = Symbol("computed");

/** A call of a member of `Mucgly`. */
export interface MemberCall {
  readonly name: string;
  /** Each is a constant, or {@link COMPUTED}. */
  readonly args: readonly unknown[];
  /** That of the first argument. */
  readonly place: Place;
  /** It stands in a function, and so runs at another time, if at all. */
  readonly later: boolean;
  /** The code catches its failure. */
  readonly guarded: boolean;
}

/** Whoever reads the templates, as an {@link Emitter} sees it. */
export interface Reader {
  /** Does what the call does to how templates read. For `load`, it gives the data and its file. */
  call(call: MemberCall): { type: string; path: string } | undefined;
  /** Reads what the statement that has just ended has sourced. */
  endStatement(): void;
}

/** A macro's code. */
export interface Given {
  readonly macro: Macro;
  readonly code: Code;
  /** It has no end hook yet, and so is expected to be wrong. */
  readonly unclosed: boolean;
}

/** It is shown all the code of a job, in the order in which a run would meet it. */
export interface Emitter {
  /** Whether the code is free of syntax errors. Nothing is reported. */
  parses(code: Code): boolean;
  /** A macro of code, or one that writes a value. */
  code(given: Given): void;
  open(block: Block, given: Given): void;
  part(block: Block, given: Given): void;
  close(block: Block): void;
  /** A file of code. */
  source(origin: Origin): void;
  /** Text other than white space is written here. */
  writes(): void;
  /** What is written from here on may go elsewhere. */
  redirects(): void;
  /** Code that cannot be seen runs here, and may declare any name. */
  unseen(): void;
  /** A macro is deferred here, and keeps the local names. */
  defers(): void;
}
