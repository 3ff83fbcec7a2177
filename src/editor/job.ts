/**
 * Describes what the checker is asked to check: the inputs of one job, and the flags that govern
 * them.
 */
import type { SourceText } from "../base/source_text.ts";
import type { Encoding } from "../files/encoding.ts";
import type { FileSystem } from "../files/file_system.ts";
import type { LanguageName } from "../languages/load.ts";
import type { HookSettings } from "../syntax/hooks.ts";
import type { Finding } from "./finding.ts";

/** The path of a file, or a text that has no file, such as standard input. */
export type PathOrText = string | SourceText;

/** The templates that would run in one environment, with all that sets that environment up. */
export interface CheckedJob {
  readonly inputs: readonly PathOrText[];
  /** The configuration code, which runs before the inputs. */
  readonly configuration: readonly PathOrText[];
  /** The variables that flags set. It is `undefined` if their data could not be loaded. */
  readonly variables: ReadonlyMap<string, unknown> | undefined;
  /**
   * The files that variables come from. A file without a `name` gives one variable for each of its
   * keys.
   */
  readonly dataFiles: readonly { name: string | undefined; path: string }[];
  /** The findings from setting the job up, such as an error in a data file. */
  readonly findings: readonly Finding[];
  /**
   * The real paths of the files that a run generates before it reads them. They may not exist yet.
   */
  readonly outputs: readonly string[];

  readonly files: FileSystem;
  /** The working folder. */
  readonly folder: string;
  readonly includeDirs: readonly string[];
  readonly encoding: Encoding | undefined;

  readonly language: LanguageName;
  readonly hooks: HookSettings;
  readonly strict: boolean;
  readonly classic: boolean;
  readonly bareNames: boolean;
  readonly multipass: boolean;
  readonly inPlace: boolean;
  readonly warnings: "shown" | "hidden" | "fatal";
}
