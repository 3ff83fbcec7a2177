/** Provides the files as an editor sees them, and notices when one that was read has changed. */
import { DiskFileSystem } from "../../files/disk_file_system.ts";
import {
  bytesReader,
  type FileReader,
  type FolderEntry,
  Refusal,
  WrappedFileSystem,
} from "../../files/file_system.ts";
import { isSpecialFile, quietly, tryStat } from "../../files/os.ts";

/** The text of each open document, by its real path. */
export type Buffers = ReadonlyMap<string, { getText(): string }>;

const DISK = new DiskFileSystem();

/** Returns the real path of `path`, or `path` itself if that cannot be resolved. */
export function realPathOf(path: string): string {
  return quietly(() => DISK.realPath(path)) ?? path;
}

/**
 * The disk, with the editor's unsaved text in place of the files that are open. It records every
 * path that is asked for, even one that does not exist.
 */
export class EditorFiles extends WrappedFileSystem {
  /** The state of each file and folder when it was first looked at. */
  readonly #stamps = new Map<string, string>();

  constructor(readonly buffers: Buffers) {
    super(DISK);
  }

  /** Whether any file or folder has changed since it was read through this object. */
  get stale(): boolean {
    return this.#stamps.entries().some(([path, stamp]) => this.#stamp(path) !== stamp);
  }

  override open(path: string): FileReader | undefined {
    const buffer = this.buffers.get(this.#note(path));
    // The byte-order mark says that this text is UTF-8, whatever the encoding of the file on disk.
    if (buffer) {
      return bytesReader(
        new TextEncoder().encode(`\ufeff${buffer.getText().replace(/^\ufeff/, "")}`),
      );
    }
    if (isSpecialFile(path)) throw new Refusal(`Cannot read "${path}": it is no regular file`);
    return super.open(path);
  }

  override readFolder(path: string): FolderEntry[] | undefined {
    this.#note(path);
    return super.readFolder(path);
  }

  #note(path: string): string {
    const real = realPathOf(path);
    if (!this.#stamps.has(real)) this.#stamps.set(real, this.#stamp(real));
    return real;
  }

  #stamp(path: string): string {
    const buffer = this.buffers.get(path);
    if (buffer) return buffer.getText();
    const info = tryStat(path);
    return `\0${info?.mtime?.getTime()} ${info?.ctime?.getTime()} ${info?.size} ${info?.ino}`;
  }
}
