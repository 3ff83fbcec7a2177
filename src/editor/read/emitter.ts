/**
 * Defines the two interfaces between the reading of templates and the checker of a macro language.
 */
import type { Macro } from "../../syntax/tokens.ts";
import type { Block } from "../../syntax/tree.ts";
import type { Origin, Place } from "../finding.ts";
import type { PlacedCode } from "./code.ts";

/** Stands in for an argument whose value only a run could tell. */
export const COMPUTED: unique symbol = Symbol("computed");

/** A call of a member of `Mucgly`. */
export interface MemberCall {
  readonly name: string;
  /** The arguments. Each is a constant, or else {@link COMPUTED}. */
  readonly args: readonly unknown[];
  /** The place of the first argument. */
  readonly place: Place;
  /** True if the call stands in a function, and so runs at another time, if at all. */
  readonly inFunction: boolean;
  /** True if the call stands in a `try`, so that a missing file is no error. */
  readonly inTry: boolean;
}

/** What a {@link MacroEmitter} may ask of the object that reads the templates. */
export interface TemplateReader {
  /**
   * Applies a call's effect on the reading, such as a change of hooks or an include. For `load`, it
   * returns the type of the data and the path of its file.
   */
  call(call: MemberCall): { type: string; path: string } | undefined;
  /** Reads the files that were sourced by the statement that has just ended. */
  endStatement(): void;
}

/** A macro, with its code. */
export interface MacroCode {
  readonly macro: Macro;
  readonly code: PlacedCode;
  /** True if the macro has no end hook yet. Its code is then expected to be broken. */
  readonly unclosed: boolean;
}

/** The checker of one macro language. It gets all the code of a job, in the order of a run. */
export interface MacroEmitter {
  /** Whether the code is free of syntax errors. Nothing is reported. */
  parses(code: PlacedCode): boolean;
  /** Takes a macro that runs code or writes a value. */
  code(given: MacroCode): void;
  /** `open`, `part` and `close` take the commands that open, divide and end a block. */
  open(block: Block, given: MacroCode): void;
  part(block: Block, given: MacroCode): void;
  close(block: Block): void;
  /** Takes a file of code that is sourced, or that is part of the configuration. */
  source(origin: Origin): void;
  /** Notes that text other than white space is written here. */
  writes(): void;
  /** Notes that what is written from here on may go to another output. */
  redirects(): void;
  /** Notes that code runs here which the checker cannot see, and which may declare any name. */
  unseen(): void;
  /**
   * Notes that a macro is deferred here. The deferred macro can use the local names of this place.
   */
  defers(): void;
}
