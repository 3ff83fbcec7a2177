import type { SourceText } from "../base/source_text.ts";
import type { Encoding } from "../files/encoding.ts";
import type { FileSystem } from "../files/file_system.ts";
import type { LanguageName } from "../languages/load.ts";
import type { HookSettings } from "../syntax/hooks.ts";
import type { Finding } from "./finding.ts";

/** A file's path, or text that has none. */
export type Named = string | SourceText;

/** What is checked together: templates that would run in one environment, and all that sets it up. */
export interface Job {
  readonly inputs: readonly Named[];
  /** The code that runs first. */
  readonly configuration: readonly Named[];
  /** `undefined` if they could not be loaded. */
  readonly variables: ReadonlyMap<string, unknown> | undefined;
  /** Where variables come from. A file without a `name` gives one for each of its keys. */
  readonly dataFiles: readonly { name: string | undefined; path: string }[];
  /** What was found while the job was set up. */
  readonly findings: readonly Finding[];
  /** The real paths of files that a run would have made by the time that it reads them. */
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
