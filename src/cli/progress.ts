/** Draws the line that shows the progress of a long run. */
import {
  beforeEachWrite,
  type CreateOptions,
  type FileSystem,
  type FileWriter,
  WrappedFileSystem,
} from "../files/file_system.ts";
import { printable, say } from "./terminal.ts";

/** The line is first drawn when the process has run for this many milliseconds. */
const SHOW_AFTER = 1000;

/** A line that counts the inputs of a long run, and is wiped afterwards. */
export class Progress {
  #shownAt: number | undefined;
  #done = 0;
  #name = "";
  #ended = false;

  constructor(readonly total: number) {}

  /** Shows that the input `name` has started, and that `done` inputs are finished. */
  update(done: number, name: string): void {
    [this.#done, this.#name] = [done, name];
    this.show();
  }

  /** Redraws the line, at most ten times a second. `detail` follows the name of the input. */
  show(detail = ""): void {
    const now = performance.now();
    if (this.#ended || now < SHOW_AFTER || now - (this.#shownAt ?? 0) < 100) return;
    this.#shownAt = now;
    const text = printable(this.#name + detail).replaceAll("\n", " ").slice(-60);
    say(`\r\x1b[K[${this.#done + 1}/${this.total}] ${text}`);
  }

  /** Wipes the line, and keeps it from being drawn again. */
  end(): void {
    this.wipe();
    this.#ended = true;
  }

  wipe(): void {
    if (this.#shownAt !== undefined) say("\r\x1b[K");
    this.#shownAt = undefined;
  }
}

interface Destinations {
  readonly files: FileSystem;
  readonly stdout: FileWriter;
}

/**
 * Wraps the files and standard output, so that each write updates `progress`. That keeps the line
 * moving while one input writes many files, or one large file.
 */
export function showingProgress({ files, stdout }: Destinations, progress: Progress): Destinations {
  let [count, size] = [0, 0];
  const show = (bytes: Uint8Array) => {
    size += bytes.length;
    progress.show(`: ${count > 1 ? `${count} files, ` : ""}${(size / 2 ** 20).toFixed(1)} MiB`);
  };
  class CountingFileSystem extends WrappedFileSystem {
    override create(path: string, options?: CreateOptions): FileWriter {
      count++;
      return beforeEachWrite(super.create(path, options), show);
    }
  }
  return {
    files: new CountingFileSystem(files),
    // The line would overwrite text that goes to the same terminal.
    stdout: beforeEachWrite(stdout, Deno.stdout.isTerminal() ? () => progress.end() : show),
  };
}
