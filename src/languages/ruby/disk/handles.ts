/** Defines the open files and folders that Ruby's file descriptors stand for. */
import { whenReady, writeAll } from "../../../files/os.ts";
import type { Draft } from "./draft.ts";
import { fail } from "./errors.ts";
import { type Info, infoOf } from "./view.ts";

export interface Handle {
  /** The path of the folder or file. */
  readonly path?: string;
  /** For a folder that is open when Ruby starts, the name that Ruby knows it by. */
  readonly mount?: string;
  /** Absent for a folder. */
  readonly file?: OpenFile;
  /** Whether this is a regular file, which can seek. */
  readonly isFile?: boolean;
  readonly reads?: boolean;
  readonly writes?: boolean;
  appends?: boolean;
  listing?: Uint8Array[];
}

export interface OpenFile {
  readonly draft?: Draft;
  read(into: Uint8Array): number;
  write(bytes: Uint8Array): void;
  seek(offset: number, whence: Deno.SeekMode): number;
  resize(size: number): void;
  info(): Info;
  close(): void;
}

/**
 * Wraps a file on the disk, a device or a standard stream. A standard stream is never really
 * closed.
 */
export function diskFile(file: Partial<Deno.FsFile>): OpenFile {
  return {
    read: (into) => whenReady(() => file.readSync!(into)) ?? 0,
    write: (bytes) => writeAll(file as Deno.FsFile, bytes),
    seek: (offset, whence) => file.seekSync?.(offset, whence) ?? fail("ESPIPE"),
    resize: (size) => file.truncateSync ? file.truncateSync(size) : fail("EINVAL"),
    info: () => file.statSync?.() ?? {},
    close: () => file instanceof Deno.FsFile ? file.close() : undefined,
  };
}

export function draftFile(draft: Draft): OpenFile {
  let at = 0;
  draft.handles++;
  return {
    draft,
    read(into) {
      const length = draft.read(into, at);
      at += length;
      return length;
    },
    write(bytes) {
      draft.write(bytes, at);
      at += bytes.length;
    },
    seek(offset, whence) {
      const target = offset + ([0, at, draft.content.length][whence] ?? fail("EINVAL"));
      return at = target < 0 ? fail("EINVAL") : target;
    },
    resize: (size) => draft.resize(size),
    info: () => infoOf(draft),
    close: () => void draft.handles--,
  };
}
