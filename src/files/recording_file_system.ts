import {
  type CreateOptions,
  type FileReader,
  type FileWriter,
  type FolderEntry,
  WrappedFileSystem,
} from "./file_system.ts";

/** Notes which files a run touches, by the paths that it uses for them. */
export class RecordingFileSystem extends WrappedFileSystem {
  readonly read: Set<string> = new Set();
  /** Places where a file was looked for in vain. One that appears there would change the run. */
  readonly missed: Set<string> = new Set();
  /** Folders whose entries were asked for, whether or not they exist. */
  readonly listed: Set<string> = new Set();
  readonly written: Set<string> = new Set();

  override open(path: string): FileReader | undefined {
    this.missed.add(path);
    const reader = super.open(path);
    if (reader) {
      this.missed.delete(path);
      this.read.add(path);
    }
    return reader;
  }

  override create(path: string, options?: CreateOptions): FileWriter {
    const writer = super.create(path, options);
    this.written.add(path);
    return writer;
  }

  override readFolder(path: string): FolderEntry[] | undefined {
    this.listed.add(path);
    return super.readFolder(path);
  }

  /** Those of `paths` that the run did not write itself. */
  foreign(paths: Iterable<string>): string[] {
    const own = new Set([...this.written].map((path) => this.realPath(path)));
    return [...paths].filter((path) => !own.has(this.realPath(path)));
  }
}
