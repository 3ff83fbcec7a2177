/** Records what a run reads and writes, for `--depfile`. */
import {
  type CreateOptions,
  type FileReader,
  type FileWriter,
  type FolderEntry,
  WrappedFileSystem,
} from "./file_system.ts";

/** Records the paths that a run reads, lists and writes, spelt as the run gave them. */
export class RecordingFileSystem extends WrappedFileSystem {
  readonly read: Set<string> = new Set();
  /** Folders whose entries were asked for, whether or not they exist. */
  readonly listed: Set<string> = new Set();
  readonly written: Set<string> = new Set();

  override open(path: string): FileReader | undefined {
    const reader = super.open(path);
    if (reader) this.read.add(path);
    return reader;
  }

  override create(path: string, options?: CreateOptions): FileWriter {
    const writer = super.create(path, options);
    if (this.written.has(path)) return writer;
    this.written.add(path);
    return {
      write: (bytes) => writer.write(bytes),
      commit: () => writer.commit(),
      discard: () => {
        this.written.delete(path);
        writer.discard();
      },
    };
  }

  override readFolder(path: string): FolderEntry[] | undefined {
    this.listed.add(path);
    return super.readFolder(path);
  }
}
