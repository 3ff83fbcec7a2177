/** Passes outputs through the programs that `--formatter` names. */
import { Fault } from "../../base/fault.ts";
import { dependOnProgram, failureOf, unstartable } from "../../engine/members/run.ts";
import { type Outcome, Spawner } from "../../engine/members/spawn.ts";
import {
  collectingWriter,
  type CreateOptions,
  type FileSystem,
  type FileWriter,
  WrappedFileSystem,
} from "../../files/file_system.ts";
import { globMatcher } from "../../files/glob.ts";
import { quietly, writeAll } from "../../files/os.ts";
import { paths } from "../../files/paths.ts";
import { UTF8 } from "../../files/unicode.ts";
import type { Formatter } from "../options/formatters.ts";
import type { Settings } from "../options/settings.ts";
import type { Warn } from "../report.ts";
import { hasRegions, type Plan } from "./plan.ts";
import { SIGNALS } from "./signals.ts";

export interface FormattedJob {
  readonly settings: Settings;
  readonly plan: Plan;
  readonly warn: Warn;
  /** When `--timeout` began to count, by `performance.now()`. */
  readonly started: number;
}

/** Holds each output that a formatter matches, and writes the formatted text when it closes. */
export class FormattingFileSystem extends WrappedFileSystem {
  readonly #spawner = new Spawner();
  readonly #matchers: Map<Formatter, (path: string) => boolean>;
  readonly #hasRegions: (path: string) => boolean;

  constructor(inner: FileSystem, readonly job: FormattedJob) {
    super(inner);
    const { settings, plan } = job;
    this.#hasRegions = hasRegions(settings, plan);
    this.#matchers = new Map(settings.formatters.map((one) => [one, matcher(one, settings)]));
    for (const { words: [program = "", ...args], folder } of settings.formatters) {
      dependOnProgram(inner, program, folder);
      const joined = args.find((word) => /^-.*=\{\}$/.test(word));
      if (joined === undefined) continue;
      job.warn(
        `The formatter gets "${joined}" as it is: only the word {} stands for the output's path`,
        `write ${joined.slice(0, -3)} {}`,
      );
    }
  }

  override create(path: string, options?: CreateOptions): FileWriter {
    const formatters = [...this.#matchers].filter(([, matches]) => matches(path));
    if (formatters.length === 0) return super.create(path, options);
    if (this.#hasRegions(path)) {
      this.job.warn(
        `"${path}" is not formatted, because it has regions`,
        "format a region's text with Mucgly.run, and leave the file out of --formatter's glob",
      );
      return super.create(path, options);
    }
    const writer = super.create(path, options);
    const held = collectingWriter((bytes) => {
      for (const [formatter] of formatters) bytes = this.#format(formatter, path, bytes);
      writer.write(bytes);
      writer.commit();
    });
    return { ...held, discard: () => (held.discard(), writer.discard()) };
  }

  /** Ends the thread that feeds the programs. */
  close(): void {
    this.#spawner.close();
  }

  #format({ words, folder }: Formatter, path: string, input: Uint8Array): Uint8Array {
    const { settings: { sandbox }, warn, started } = this.job;
    const [program, ...args] = words.map((word) => word === "{}" ? argument(folder, path) : word);
    const failed = `Cannot format "${path}"`;
    let outcome: Outcome | undefined;
    try {
      // The sandbox's supervisor is blocked during this call, so the spawner must watch the time
      // and the signals for it.
      outcome = this.#spawner.run(program!, { args, cwd: folder }, input, {
        timeout: (sandbox?.timeout ?? Infinity) * 1000 - (performance.now() - started),
        signals: sandbox ? SIGNALS : [],
      });
    } catch (cause) {
      const { message, hint } = unstartable(program!, folder, cause);
      throw new Fault(`${failed}. ${message}`, { hint, cause });
    }
    if (!outcome) throw new Fault(`${failed}: the limit that --timeout sets was reached`);
    if (outcome.code !== 0) {
      throw new Fault(`${failed}: ${failureOf([program!, ...args], outcome, UTF8)}`);
    }
    quietly(() => writeAll(Deno.stderr, outcome.stderr));
    if (outcome.stdout.length === 0 && UTF8.decode(input).trim() !== "") {
      warn(
        `The formatter "${program}" wrote nothing, so "${path}" is empty`,
        "a formatter must read standard input and write standard output",
      );
    }
    return outcome.stdout;
  }
}

/**
 * Returns a function that tests whether a formatter applies to an output. The glob is tried on the
 * file's name alone, on the path as given, and on the paths from `--out-dir` and from the
 * formatter's folder.
 */
function matcher({ glob, folder }: Formatter, { outDir }: Settings): (path: string) => boolean {
  const matches = globMatcher([glob.replace(/^(?:\.\/+)+/, "")]);
  return (path) =>
    [paths.basename(path), paths.slashed(path), pathFrom(folder, path), pathFrom(outDir, path)]
      .some((name) => name !== undefined && matches(name));
}

/**
 * Spells an output's path for a program that runs in `folder`. The name may come from data, so it
 * must not look like a flag, or like `@file`, from which many programs read more flags.
 */
function argument(folder: string, path: string): string {
  const way = folder === "." ? path : pathFrom(folder, path) ?? paths.join(Deno.cwd(), path);
  return /^[-@]/.test(way) ? `./${way}` : way;
}

function pathFrom(folder: string | undefined, path: string): string | undefined {
  if (folder === undefined) return;
  return paths.below(paths.join(Deno.cwd(), folder), paths.join(Deno.cwd(), path));
}
