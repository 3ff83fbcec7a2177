/** The library's `expand` and `Expander`, which expand texts, files and streams. */
import { drive, type Eventual } from "../../base/task.ts";
import { unpositioned } from "../diagnostics.ts";
import type { Environment } from "../environment.ts";
import { type Source, textSource } from "../input/source.ts";
import { expandSource, processFile } from "../top_level.ts";
import { collectingJob, textOfJob } from "./collect.ts";
import { environmentsFor, type Options } from "./options.ts";
import { expansionStream } from "./stream.ts";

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
  #environment: Promise<Environment> | undefined;

  /** Nothing is loaded, read or checked until the first expansion. */
  constructor(options: Options = {}) {
    this.#options = { ...options };
  }

  /** Expands text. Errors call it `<TEXT>`, and its reads start from the working folder. */
  expand(text: string): Promise<string> {
    return this.#use((environment) => collect(environment, textSource("<TEXT>", text)));
  }

  /** Expands a file into the file `output`, which is replaced atomically. */
  expandFile(path: string, options: { output: string }): Promise<void>;
  /** Expands a file, and returns the text. */
  expandFile(path: string, options?: { output?: undefined }): Promise<string>;
  /** Expands a file, into a file or into text. */
  expandFile(path: string, { output }: { output?: string } = {}): Promise<string | void> {
    return this.#use<string | void>((environment) => {
      const source = environment.files.source(environment.files.open(path));
      if (output === undefined) return collect(environment, source);
      return drive(processFile(environment, source, output));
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

  async #use<T>(work: (environment: Environment) => Eventual<T>): Promise<T> {
    try {
      const environment =
        await (this.#environment ??= environmentsFor(this.#options).then((create) => create()));
      environment.slips.clear();
      environment.files.openings.clear();
      return await work(environment);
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

async function collect(environment: Environment, source: Source): Promise<string> {
  const job = collectingJob(environment, source.name);
  await expandSource(job, source);
  return await textOfJob(job);
}
