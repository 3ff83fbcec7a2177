/** Keeps the line of progress moving while one input writes many files, or one large file. */
import {
  type CreateOptions,
  type FileSystem,
  type FileWriter,
  WrappedFileSystem,
} from "../files/file_system.ts";
import type { Progress } from "./terminal.ts";

interface Outlets {
  readonly files: FileSystem;
  readonly stdout: FileWriter;
}

/** The same files and standard output, but each write updates `progress`. */
export function showingProgress({ files, stdout }: Outlets, progress: Progress): Outlets {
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

function beforeEachWrite(writer: FileWriter, action: (bytes: Uint8Array) => void): FileWriter {
  return {
    write(bytes) {
      action(bytes);
      writer.write(bytes);
    },
    commit: () => writer.commit(),
    discard: () => writer.discard(),
  };
}
