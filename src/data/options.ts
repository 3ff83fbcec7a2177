/** Declares the public options of `Mucgly.load` and `Mucgly.dump`. */

/** How `Mucgly.load` reads a file. An option that does not concern the file's format is ignored. */
export interface LoadOptions {
  /** The format, where the file's name does not tell it. */
  format?:
    | "json"
    | "jsonc"
    | "jsonl"
    | "ndjson"
    | "yaml"
    | "yml"
    | "toml"
    | "csv"
    | "tsv"
    | "txt"
    | "xlsx"
    | "xlsm"
    | "xml"
    | "svd"
    | "env"
    | "ini";
  /** The encoding of a file without a byte-order mark, such as `"windows-1252"`. */
  encoding?: string;
  /**
   * The row of a table that names its columns, from 1; or `false` for rows as arrays. `true` says
   * that the table has a header, even if that looks like data.
   */
  header?: number | boolean;
  /** The sheet of a workbook, by its name or its number from 1. */
  sheet?: string | number;
  /** Gives every cell of a workbook's merged range the text of the range's first cell. */
  fill?: boolean;
  /** Gives all scalars as the text that was typed, so `1.10` stays `"1.10"`. */
  text?: boolean;
  /** Gives a list of documents, even if the file holds one or none. */
  all?: boolean;
  /** The XML elements or INI keys that are lists even where they occur once. */
  lists?: readonly string[];
  /** Gives XML as `{ name, attributes, children }`, with text and elements in document order. */
  ordered?: boolean;
}

/** The formats that `Mucgly.dump` writes. */
export type DumpFormat = "yaml" | "json" | "toml" | "csv";

/** How `Mucgly.dump` writes. An option that does not concern the format is ignored. */
export interface DumpOptions {
  /** The spaces for each level of JSON or YAML, 2 by default. JSON with 0 is one line. */
  indent?: number;
}
