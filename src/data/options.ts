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
  /** The row of a table that names its columns, from 1; or `false` for rows as arrays. */
  header?: number | false;
  /** The sheet of a workbook, by its name or its number from 1. */
  sheet?: string | number;
  /** Gives all scalars as the text that was typed, so `1.10` stays `"1.10"`. */
  text?: boolean;
  /** Gives a list of documents, even if the file holds one or none. */
  all?: boolean;
  /** The XML elements that are lists even where they occur once. */
  lists?: readonly string[];
}

/** The formats that `Mucgly.dump` writes. */
export type DumpFormat = "yaml" | "json" | "toml" | "csv";
