/** Declares the type of the `Mucgly` object. Editors show these comments to users. */
import type { DumpFormat, DumpOptions, LoadOptions } from "../../data/options.ts";
import type { Api, ApiOptions, RenderOptions } from "../../rdoc/mod.ts";

/**
 * The `Mucgly` object that macros and sourced files see. For a helper file in TypeScript:
 *
 * ```ts
 * import type { Mucgly } from "@mucgly/cli";
 * declare const Mucgly: Mucgly;
 *
 * export function constant(name: string, value: number): void {
 *   Mucgly.puts(`#define ${name} ${value}`);
 * }
 * ```
 */
export interface Mucgly {
  /** Writes a value. */
  write(value: unknown): void;
  /** Writes a value, if one is given, and a line ending like that of the input's first line. */
  puts(value?: unknown): void;
  /** Sends output to a file, until `closeoutput` or the end of the top-level input. */
  pushoutput(path: string): void;
  /**
   * Sends output to a file, until the next `file`, `closeoutput` or the end of the top-level input.
   * `name` starts from the folder of the input's own output, and may be used only once in a run.
   */
  file(name: string): void;
  /** Closes the file that `pushoutput` or `file` opened last. */
  closeoutput(): void;
  /** Mutes the current output. Macros still run. */
  block(): void;
  /** Ends `block`. */
  unblock(): void;

  /** Includes a file when the macro ends. Several are read in the order of the calls. */
  pushinput(path: string): void;
  /** Ends the current file when the macro ends. */
  closeinput(): void;
  /** Runs a script or a module. Gives a promise only if that code awaits or imports a package. */
  source(path: string): void | Promise<void>;

  /** Sets both hooks for the rest of the file. */
  sethook(beg: string, end: string): void;
  /** Sets the begin hook for the rest of the file. */
  sethookbeg(beg: string): void;
  /** Sets the end hook for the rest of the file. */
  sethookend(end: string): void;
  /** Sets the escape for the rest of the file; empty turns escaping off. */
  sethookesc(esc: string): void;
  /** Sets the eater for the rest of the file; `null` turns it off. */
  seteater(eater: string | null): void;
  /** Adds pairs of hooks: as arguments, as one flat array, or as arrays of two or three strings. */
  multihook(...hooks: (string | readonly (string | readonly string[])[])[]): void;

  /** The begin hook; with several, the first. */
  readonly hookbeg: string;
  /** The end hook; with several, the first. */
  readonly hookend: string;
  /** The escape. */
  readonly hookesc: string;
  /** The current input's name. */
  readonly ifilename: string;
  /** The line where the running macro ends. */
  readonly ilinenumber: number;
  /** The current output's name. */
  readonly ofilename: string;
  /** The line of the output that is being written. */
  readonly olinenumber: number;
  /** Mucgly's version. */
  readonly version: string;

  /** Reports a warning at the macro's position. */
  warn(text: string): void;
  /** Stops with an error at the macro's position. */
  error(text: string): never;

  /**
   * A file's text. `lines`, such as `"3-9"`, gives only those. `between` gives the lines between
   * the first that holds its first string and the next that holds its second.
   */
  readfile(
    path: string,
    options?: "utf8" | "utf-8" | {
      lines?: string | number;
      between?: readonly string[];
      encoding?: "utf8" | "utf-8";
    },
  ): string;
  /** The data in a file, such as JSON, YAML, TOML or CSV. `T` is taken on trust. */
  load<T = unknown>(path: string, options?: LoadOptions): T;
  /** A value as text that `load` reads back, with no last line ending. */
  dump(value: unknown, format: DumpFormat, options?: DumpOptions): string;
  /**
   * The sorted paths that match a shell's pattern, starting from the template's folder. With `dot`,
   * wildcards match a leading dot too.
   */
  glob(pattern: string, options?: { dot?: boolean }): string[];
  /** The sorted paths that match, when `glob` is the callback of a list's `flatMap`. */
  glob(pattern: string, index: number): string[];
  /** What a program writes to standard output. Its failure is an error. No shell is involved. */
  run(
    program: string,
    args?: readonly (string | number)[],
    options?: { input?: string | Uint8Array; cwd?: string },
  ): string;
  /** What an async `fn` writes, as text. */
  capture(fn: () => Promise<unknown>): Promise<string>;
  /** What `fn` writes, as text. */
  capture(fn: () => unknown): string;
  /** Expands text with the current hooks and local names. */
  expand(text: string): Promise<string>;
  /** Expands one file into another, as a top-level input of the same environment. */
  processfile(input: string, output: string): Promise<void>;
  /** Adds the command `:name`. A result other than `undefined` is written. */
  command(name: string, fn: (argument: string) => unknown): void;
  /** Filters the current output's text when it closes. */
  postprocess(fn: (text: string) => string | Promise<string>): void;

  /** Text that `--auto-escape` leaves alone. */
  raw(text: unknown): string;
  /** Text made safe for an HTML element or a quoted attribute. */
  escapehtml(text: unknown): string;
  /** Text as a C string literal, with its quotes. */
  quotec(text: unknown): string;
  /** Text as one word for a POSIX shell, with its quotes. */
  quoteshell(text: unknown): string;
  /** A value as JSON that is safe within a `<script>` element. `--auto-escape` leaves it alone. */
  quotejs(value: unknown): string;
  /** A name in another style: `parseHTTPHeader` is `parse_http_header` in `"snake"`. */
  recase(
    text: string,
    style: "camel" | "pascal" | "snake" | "constant" | "kebab" | "title",
  ): string;
  /** Sets adjacent lines that hold `at`, a tab by default, in columns. */
  align(text: string, options?: { at?: string }): string;
  /** Sets adjacent lines that hold `at` in columns. The text comes last, as `:call` gives it. */
  align(options: { at?: string }, text: string): string;
  /** Fills paragraphs to `width` columns, 80 by default, with `prefix` before each line. */
  wrap(text: string, options?: { width?: number; prefix?: string }): string;
  /** Fills paragraphs to `width` columns. The text comes last, as `:call` gives it. */
  wrap(options: { width?: number; prefix?: string }, text: string): string;
  /** Converts RDoc markup: to HTML, unless `options.format` is `"markdown"`. */
  rdoc(text: string, options?: RenderOptions): string;
  /** The classes, methods and comments of the Ruby, C and pages at and below `paths`. */
  api(paths: string | readonly string[], options?: ApiOptions): Api;
}
