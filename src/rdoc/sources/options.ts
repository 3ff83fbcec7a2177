/** Defines the options for reading sources, and the interface through which files are read. */
import type { Location } from "../../base/source_text.ts";
import type { Markup } from "../markup/options.ts";
import type { Visibility } from "./api.ts";

/** The values of the `visibility` option. Each keeps more members than the one before. */
export const LEAST_VISIBILITIES: readonly string[] = ["public", "protected", "private", "nodoc"];

/** Which files are read, and what of them is kept. */
export interface ApiOptions {
  /** The least visibility to keep; `protected` by default. `nodoc` keeps even what is hidden. */
  visibility?: Visibility | "nodoc";
  /**
   * The markup of comments and pages, unless a `:markup:` line or a file's extension names another.
   */
  markup?: Markup;
  /** Files and folders whose path matches one of these are left out. */
  exclude?: readonly (string | RegExp)[];
  /** Where `:include:` looks, after the folder of its own file. */
  include?: readonly string[];
}

/** Gives the readers their files, and receives their warnings. Paths have forward slashes. */
export interface Host {
  /** A file's text, or `undefined` if there is no such file. */
  read(path: string): string | undefined;
  /** Whether a file holds anything but text. */
  isBinary(path: string): boolean;
  /** A folder's entries, or `undefined` if `path` is not a folder. */
  list(path: string): { name: string; isFolder: boolean; isLink?: boolean }[] | undefined;
  /** The name under which a file is documented. */
  nameOf(path: string): string;
  warn(message: string, location?: Location, hint?: string): void;
  /** Is called before each file is parsed. */
  progress?(done: number, total: number, path: string): void;
}

/** Whether the first bytes of a file are those of something other than text. */
export function looksBinary(bytes: Uint8Array): boolean {
  const isUtf16 = bytes[0]! + bytes[1]! === 0xfe + 0xff && (bytes[2] !== 0 || bytes[3] !== 0);
  return !isUtf16 && bytes.subarray(0, 1024).includes(0);
}

/** The encoding that a file's magic comment names. ASCII and binary are taken for UTF-8. */
export function declaredEncoding(bytes: Uint8Array): string | undefined {
  const head = new TextDecoder().decode(bytes.subarray(0, 300));
  const name = /^(?:#!.*\n)?\s*(?:#|\/\*).*coding\s*[:=]\s*([\w.-]+)/.exec(head)?.[1];
  return /^(?:(?:us-)?ascii(?:-8bit)?|binary)$/i.test(name ?? "") ? "utf-8" : name;
}
