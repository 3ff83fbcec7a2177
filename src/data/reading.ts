import type { FaultDetails } from "../base/fault.ts";
import type { SourceText } from "../base/source_text.ts";
import type { Encoding } from "../files/encoding.ts";
import type { LoadOptions } from "./options.ts";

/** What reading data needs of the run that it is part of. */
export interface Reading {
  /** For files without a byte-order mark. */
  readonly encoding: Encoding | undefined;
  /** For a language that tells `3.0` from `3`: such a number is given as a `WholeFloat`. */
  readonly keepsFloats?: boolean;
  warn(message: string, details: FaultDetails): void;
}

/** The options of `Mucgly.load`, and one that only `--merge` sets. */
export interface ReadOptions extends LoadOptions {
  /** Whether JSON without a value is `null` rather than an error. */
  readonly mayBeEmpty?: boolean;
}

/** All that bears on how one file is parsed. */
export interface ParseOptions extends ReadOptions, Omit<Reading, "encoding"> {}

/** The module of a format that is text. */
export interface TextFormat {
  /** The file's documents. Most formats have just one. */
  parse(source: SourceText, options: ParseOptions): unknown[];
}

/** The module of a format that is not text. */
export interface BinaryFormat {
  unpack(file: string, bytes: Uint8Array, options: ParseOptions): unknown;
}
