import type { MucglyError } from "../base/mucgly_error.ts";
import { drive, type Eventual } from "../base/task.ts";
import { encodingNamed } from "../files/decoder.ts";
import { DiskFileSystem } from "../files/disk_file_system.ts";
import type { FileSystem } from "../files/file_system.ts";
import {
  type Advice,
  type Permissions,
  PermittedFileSystem,
} from "../files/permitted_file_system.ts";
import { UTF8 } from "../files/unicode.ts";
import type { LanguageName } from "../languages/load.ts";
import type { HookSettings } from "../syntax/hooks.ts";
import type { CustomCommand } from "./commands.ts";
import { createSession } from "./create_session.ts";
import { unpositioned } from "./diagnostics.ts";
import { Job } from "./job.ts";
import { Output } from "./output/output.ts";
import { processFile } from "./process_file.ts";
import type { Session } from "./session.ts";
import { type Source, textSource } from "./source.ts";
import { expansionStream } from "./stream.ts";

/** How an {@link Expander} is set up. */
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

/**
 * One lasting environment: what one expansion declares, the next one sees. Expansions may run side
 * by side; they share variables and diversions, but never each other's output.
 *
 * @example
 * ```ts
 * import { Expander } from "@mucgly/cli";
 * import assert from "node:assert/strict";
 *
 * const expander = new Expander();
 * await expander.expand("-<const twice = (n: number) => n * 2>-");
 * assert.equal(await expander.expand("-<.twice(21)>-"), "42");
 * ```
 */
export class Expander {
  readonly #options: Options;
  #session: Promise<Session> | undefined;

  /** Nothing is loaded, read or checked until the first expansion. */
  constructor(options: Options = {}) {
    this.#options = { ...options };
  }

  /** Expands text. Errors call it `<TEXT>`, and its reads start from the working folder. */
  expand(text: string): Promise<string> {
    return this.#use((session) => collect(session, textSource("<TEXT>", text)));
  }

  /** Expands a file into the file `output`, which is replaced atomically. */
  expandFile(path: string, options: { output: string }): Promise<void>;
  /** Expands a file, and returns the text. */
  expandFile(path: string, options?: { output?: undefined }): Promise<string>;
  /** Expands a file, into a file or into text. */
  expandFile(path: string, { output }: { output?: string } = {}): Promise<string | void> {
    return this.#use<string | void>((session) => {
      const source = session.workspace.source(session.workspace.open(path));
      if (output === undefined) return collect(session, source);
      return drive(processFile(session, source, output));
    });
  }

  /**
   * Expands a stream of bytes into UTF-8. It goes no faster than its reader.
   *
   * @example
   * ```ts
   * import { Expander } from "@mucgly/cli";
   * import assert from "node:assert/strict";
   *
   * const bytes = new Blob(["1 + 1 = -<.1 ", "+ 1>-"]).stream();
   * const text = await new Response(bytes.pipeThrough(new Expander().stream())).text();
   * assert.equal(text, "1 + 1 = 2");
   * ```
   */
  stream(): ReadableWritablePair<Uint8Array, Uint8Array> {
    return expansionStream((work) => this.#use(work));
  }

  async #use<T>(work: (session: Session) => Eventual<T>): Promise<T> {
    try {
      return await work(await (this.#session ??= setUp(this.#options)));
    } catch (error) {
      throw unpositioned(error);
    }
  }
}

/**
 * Expands text in a fresh environment. It needs no permission, unless the text reads files.
 *
 * @example
 * ```ts
 * import { expand } from "@mucgly/cli";
 * import assert from "node:assert/strict";
 *
 * assert.equal(await expand("-<.n * 2>-", { variables: { n: 21 } }), "42");
 * ```
 */
export function expand(text: string, options?: Options): Promise<string> {
  return new Expander(options).expand(text);
}

async function collect(session: Session, source: Source): Promise<string> {
  const output = new Output(undefined, Infinity);
  await new Job(session, source.name, output).expand(source);
  const text = await drive(output.close());
  // Bytes that were written apart may be a character together.
  return text.isWellFormed()
    ? text
    : text.replace(/[\udc80-\udcff]{2,}/gu, (raw) => UTF8.decode(UTF8.encode(raw)));
}

const advise: Advice = (access, _path, denied) =>
  denied
    ? `permissions.${access === "read" ? "denyRead" : "denyWrite"} forbids it`
    : `permissions.${access} does not allow it`;

async function setUp(options: Options): Promise<Session> {
  const { fileSystem = new DiskFileSystem(), permissions, encoding } = options;
  const session = await createSession({
    files: permissions ? new PermittedFileSystem(fileSystem, permissions, advise) : fileSystem,
    language: options.language ?? "js",
    includeDirs: options.includeDirs ?? [],
    encoding: encoding === undefined ? undefined : encodingNamed(encoding),
    classic: options.classic,
    bareNames: options.bareNames,
    multipass: options.multipass,
    warn: options.onWarning ?? ((warning) => console.warn(`warning: ${warning.message}`)),
  });
  session.hooks = session.hooks.withSettings(options.hooks ?? {});
  for (const [name, value] of Object.entries(options.variables ?? {})) {
    session.language.set(name, value);
  }
  for (const [name, fn] of Object.entries(options.commands ?? {})) session.commands.add(name, fn);
  return session;
}
