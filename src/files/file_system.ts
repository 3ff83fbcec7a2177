/** The interface through which Mucgly reads and writes all files, and helpers for its users. */
import { concat, copy } from "../base/bytes.ts";
import { Fault } from "../base/fault.ts";
import { paths } from "./paths.ts";

/** A file that is being read. */
export interface FileReader {
  /** The file's permission bits, where it has any. */
  readonly mode?: number;
  /** The next bytes, or `null` at the end. The array may be used again by the next call. */
  read(): Uint8Array | null;
  /** Releases the file. */
  close(): void;
}

/** A file that is being written. Until `commit`, the old file stays as it was. */
export interface FileWriter {
  /** Appends all of `bytes`. The caller may use the array again afterwards. */
  write(bytes: Uint8Array): void;
  /** Replaces the file with what was written. */
  commit(): void;
  /** Forgets what was written. It may follow a failed `commit`, and must not throw. */
  discard(): void;
}

/** How a file is made. */
export interface CreateOptions {
  /** Permission bits for a file that does not exist yet. */
  mode?: number;
  /** Gives `mode` to a file that exists, too. */
  forceMode?: boolean;
  /** True for an output of `:file`. The sandbox allows such a file in more places than others. */
  isItem?: boolean;
}

/** A file or a folder within a folder. */
export interface FolderEntry {
  /** The entry's name, without the path of its folder. */
  readonly name: string;
  /** Whether the entry is a folder, or a symlink to one. */
  readonly isFolder: boolean;
  /** Whether the entry is a symlink. */
  readonly isLink?: boolean;
}

/**
 * Everything that Mucgly does with files. The calls are synchronous, because macros read and write
 * without `await`. A failure is an error whose message names the cause.
 */
export interface FileSystem {
  /** Opens a file, or returns `undefined` if there is none. */
  open(path: string): FileReader | undefined;
  /** Starts a file's new content. Missing folders are made. */
  create(path: string, options?: CreateOptions): FileWriter;
  /** Returns a file's absolute path, with symlinks and `..` resolved. The file need not exist. */
  realPath(path: string): string;
  /**
   * Lists a folder's entries in any order, or returns `undefined` if there is no such folder. Only
   * `Mucgly.glob` and `Mucgly.api` need this method.
   */
  readFolder?(path: string): FolderEntry[] | undefined;
}

/**
 * The error for a path that may not be used, or that is a folder. After this error, `search` goes
 * on to its next folder.
 */
export class Refusal extends Fault {}

/** The error for a folder that stands where a file is to be written. */
export class FolderInTheWay extends Fault {}

/** A file system that passes each call on to `inner`. Subclasses override what they change. */
export class WrappedFileSystem implements FileSystem {
  constructor(protected readonly inner: FileSystem) {}

  open(path: string): FileReader | undefined {
    return this.inner.open(path);
  }

  create(path: string, options?: CreateOptions): FileWriter {
    return this.inner.create(path, options);
  }

  realPath(path: string): string {
    return this.inner.realPath(path);
  }

  readFolder(path: string): FolderEntry[] | undefined {
    return readFolder(this.inner, path);
  }
}

/** Calls {@link FileSystem.readFolder}, or throws if `files` does not have that method. */
export function readFolder(files: FileSystem, path: string): FolderEntry[] | undefined {
  if (files.readFolder) return files.readFolder(path);
  throw new Fault(`Cannot list "${path}": this file system does not list folders`, {
    hint: "give it the method readFolder(path)",
  });
}

/** Works out the entries of `folder` from a list of files. All the paths must be real paths. */
export function entriesAmong(files: Iterable<string>, folder: string): FolderEntry[] {
  const depth = paths.names(folder).length;
  const entries = new Map<string, FolderEntry>();
  for (const file of files) {
    const [name, deeper] = paths.within(folder, file) ? paths.names(file).slice(depth) : [];
    if (name !== undefined) entries.set(name, { name, isFolder: deeper !== undefined });
  }
  return [...entries.values()];
}

/** Reads the rest of a file, and closes it. */
export function readAll(reader: FileReader): Uint8Array {
  try {
    const parts: Uint8Array[] = [];
    for (let part; (part = reader.read());) parts.push(copy(part));
    return concat(parts);
  } finally {
    reader.close();
  }
}

/** Writes `bytes` and commits them. After a failure, the file stays as it was. */
export function writeWhole(writer: FileWriter, bytes: Uint8Array): void {
  try {
    writer.write(bytes);
    writer.commit();
  } catch (error) {
    writer.discard();
    throw error;
  }
}

/** Returns a writer that collects its content in memory, and passes it to `onCommit`. */
export function collectingWriter(onCommit: (bytes: Uint8Array) => void): FileWriter {
  let parts: Uint8Array[] = [];
  return {
    write: (bytes) => void parts.push(copy(bytes)),
    commit: () => onCommit(concat(parts)),
    discard: () => void (parts = []),
  };
}

/** Wraps a writer, so that `action` is called before each write. */
export function beforeEachWrite(
  writer: FileWriter,
  action: (bytes: Uint8Array) => void,
): FileWriter {
  return {
    write(bytes) {
      action(bytes);
      writer.write(bytes);
    },
    commit: () => writer.commit(),
    discard: () => writer.discard(),
  };
}

/** How much is read at a time. The text of one chunk stays below V8's size for large objects. */
export const CHUNK_SIZE = 64 * 1024;

export function bytesReader(bytes: Uint8Array, mode?: number): FileReader {
  let at = 0;
  return {
    mode,
    read: () => at < bytes.length ? bytes.subarray(at, at += CHUNK_SIZE) : null,
    close() {},
  };
}
