/** Declares what the readers of all formats are given, and what each must provide. */
import type { FaultDetails } from "../base/fault.ts";
import type { SourceText } from "../base/source_text.ts";
import type { Encoding } from "../files/encoding.ts";
import type { LoadOptions } from "./options.ts";

/** The settings and services that a run provides for reading data. */
export interface Reading {
  /** The encoding of files that have no byte-order mark. */
  readonly encoding: Encoding | undefined;
  /**
   * True if the macros' language tells `3.0` from `3`. Such a float is then given as a
   * `WholeFloat`.
   */
  readonly keepsFloats?: boolean;
  warn(message: string, details: FaultDetails): void;
}

/** The options of `Mucgly.load`, and one that only `--merge` sets. */
export interface ReadOptions extends LoadOptions {
  /** Whether JSON without a value is `null` rather than an error. */
  readonly mayBeEmpty?: boolean;
}

/** Everything that affects how one file is parsed. */
export interface ParseOptions extends ReadOptions, Omit<Reading, "encoding"> {}

/** The module of a format that is text. */
export interface TextFormat {
  /** Returns the file's documents. Most formats have just one. */
  parse(source: SourceText, options: ParseOptions): unknown[];
}

/** The module of a format that is not text. */
export interface BinaryFormat {
  unpack(file: string, bytes: Uint8Array, options: ParseOptions): unknown;
}
