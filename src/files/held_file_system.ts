/** Holds outputs in memory instead of writing them, for `--check` and `--render`. */
import {
  bytesReader,
  collectingWriter,
  type CreateOptions,
  entriesAmong,
  type FileReader,
  type FileSystem,
  type FileWriter,
  type FolderEntry,
  WrappedFileSystem,
} from "./file_system.ts";

export interface HeldFile {
  readonly path: string;
  readonly bytes: Uint8Array;
  readonly options: CreateOptions | undefined;
}

/** Keeps what is written in memory, where later reads find it. Nothing is written to `inner`. */
export class HeldFileSystem extends WrappedFileSystem {
  /** `held` maps each real path to its file, in the order of writing. */
  constructor(inner: FileSystem, readonly held: Map<string, HeldFile> = new Map()) {
    super(inner);
  }

  override open(path: string): FileReader | undefined {
    const file = this.held.size > 0 ? this.held.get(this.realPath(path)) : undefined;
    return file ? bytesReader(file.bytes, file.options?.mode) : super.open(path);
  }

  override create(path: string, options?: CreateOptions): FileWriter {
    return collectingWriter((bytes) =>
      this.held.set(this.realPath(path), { path, bytes, options })
    );
  }

  override readFolder(path: string): FolderEntry[] | undefined {
    const beneath = super.readFolder(path);
    const names = new Set(beneath?.map(({ name }) => name));
    const added = entriesAmong(this.held.keys(), this.realPath(path))
      .filter(({ name }) => !names.has(name));
    return added.length > 0 ? [...beneath ?? [], ...added] : beneath;
  }
}
