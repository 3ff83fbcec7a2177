/** Defines the library's options, and makes environments from them. */
import type { MucglyError } from "../../base/mucgly_error.ts";
import { encodingNamed } from "../../files/decoder.ts";
import { DiskFileSystem } from "../../files/disk_file_system.ts";
import type { FileSystem } from "../../files/file_system.ts";
import {
  type Advice,
  type Permissions,
  PermittedFileSystem,
} from "../../files/permitted_file_system.ts";
import type { LanguageName } from "../../languages/load.ts";
import type { HookSettings } from "../../syntax/hooks.ts";
import { addCommand } from "../commands/commands.ts";
import { environmentFactory } from "../create_environment.ts";
import type { Environment } from "../environment.ts";
import type { CustomCommand } from "../own_commands.ts";

/** How templates are read and run. */
export interface Options {
  /** Variables that macros see. */
  variables?: Record<string, unknown>;
  /** The hooks that each input starts with. */
  hooks?: HookSettings;
  /** Where reads look, after the current file's folder and before the working folder. */
  includeDirs?: readonly string[];
  /** Further `:` commands, by name. */
  commands?: Record<string, CustomCommand>;
  /** The macros' language; `"js"` by default. */
  language?: LanguageName;
  /** The strict rules: text stays as it is, lines are tidy, blocks have scopes, and slips fail. */
  strict?: boolean;
  /** Escapes the values that `.` writes, except for those that are markup already. */
  autoEscape?: "html";
  /** The original Mucgly's rules for escapes and reads. Ruby implies them. */
  classic?: boolean;
  /** Offers the members of `Mucgly` as bare names too. */
  bareNames?: boolean;
  /** Runs deferred macros at the end of each input. */
  multipass?: boolean;
  /** The encoding of files and streams without a byte-order mark; UTF-8 by default. */
  encoding?: string;
  /** Where files are; the disk by default. */
  fileSystem?: FileSystem;
  /**
   * Limits Mucgly's own reads and writes. It does not confine code: a macro can still call
   * `Deno.readFile`. Only the command line's sandbox does that.
   */
  permissions?: Permissions;
  /** Gets each warning; by default they go to `console.warn`. */
  onWarning?: (warning: MucglyError) => void;
}

const advise: Advice = (access, _path, denied) =>
  denied
    ? `permissions.${access === "read" ? "denyRead" : "denyWrite"} forbids it`
    : `permissions.${access} does not allow it`;

/** Makes environments as `options` describe them. */
export async function environmentsFor(options: Options): Promise<() => Environment> {
  const { fileSystem = new DiskFileSystem(), permissions, encoding } = options;
  const create = await environmentFactory({
    files: permissions ? new PermittedFileSystem(fileSystem, permissions, advise) : fileSystem,
    language: options.language ?? "js",
    includeDirs: options.includeDirs ?? [],
    encoding: encoding === undefined ? undefined : encodingNamed(encoding),
    classic: options.classic,
    strict: options.strict,
    autoEscape: options.autoEscape,
    bareNames: options.bareNames,
    multipass: options.multipass,
    noPrograms: permissions && "the option permissions allows no program",
    warn: options.onWarning ?? ((warning) => console.warn(`warning: ${warning.message}`)),
  }, options.hooks);
  const variables = Object.entries(options.variables ?? {});
  const commands = Object.entries(options.commands ?? {});
  return () => {
    const environment = create();
    for (const [name, value] of variables) environment.language.set(name, value);
    for (const [name, command] of commands) addCommand(environment, name, command);
    return environment;
  };
}
