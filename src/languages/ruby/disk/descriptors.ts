/** Ruby's file descriptors, and the WASI calls on them. */
import { concat } from "../../../base/bytes.ts";
import { quietly } from "../../../files/os.ts";
import { UTF8 } from "../../../files/unicode.ts";
import type { Memory, SystemCalls } from "../system.ts";
import { fail } from "./errors.ts";
import type { Handle } from "./handles.ts";
import type { Info } from "./view.ts";

const [DEVICE, FOLDER, FILE, SYMLINK] = [2, 3, 4, 7];
export const APPEND = 1;
export const [MAY_READ, MAY_WRITE] = [2n, 64n];
const [MAY_SEEK, MAY_LIST] = [36n, 1n << 14n];

/** Looks folders up by path, because the descriptor of a folder holds nothing but its path. */
interface Folders {
  info(path: string): Info;
  list(path: string): Map<string, Info>;
}

export class Descriptors {
  readonly #handles: (Handle | undefined)[] = [];

  constructor(readonly memory: Memory) {}

  /** Gives a handle the lowest free number, but never that of a closed standard stream. */
  add(handle: Handle): number {
    const free = this.#handles.indexOf(undefined, 3);
    const fd = free < 0 ? this.#handles.length : free;
    this.#handles[fd] = handle;
    return fd;
  }

  calls(folders: Folders): SystemCalls {
    const { memory } = this;
    const file = (fd: number) => this.get(fd).file ?? fail("EISDIR");
    const mount = (fd: number) => UTF8.encode(this.get(fd).mount ?? fail("EBADF"));
    const buffers = (at: number, count: number) =>
      Array.from({ length: count }, (_, i) => at + i * 8)
        .map((at) => memory.bytes(memory.u32(at), memory.u32(at + 4)));
    const read = (fd: number, at: number, count: number, result: number) => {
      const [from, into] = [file(fd), buffers(at, count).find(({ length }) => length > 0)];
      if (!this.get(fd).reads) fail("EBADF");
      memory.setU32(result, into ? from.read(into) : 0);
    };
    const write = (fd: number, at: number, count: number, result: number) => {
      const { writes, appends, isFile } = this.get(fd);
      const bytes = concat(buffers(at, count));
      if (!writes) fail("EBADF");
      if (appends && isFile) file(fd).seek(0, Deno.SeekMode.End);
      file(fd).write(bytes);
      memory.setU32(result, bytes.length);
    };
    /** Makes a call work at a given offset, and leave the position of the descriptor unchanged. */
    const positioned =
      (call: typeof read) =>
      (fd: number, at: number, count: number, offset: bigint, result: number) => {
        const before = file(fd).seek(0, Deno.SeekMode.Current);
        file(fd).seek(Number(offset), Deno.SeekMode.Start);
        try {
          call(fd, at, count, result);
        } finally {
          file(fd).seek(before, Deno.SeekMode.Start);
        }
      };
    const close = (fd: number) => {
      this.get(fd).file?.close();
      this.#handles[fd] = undefined;
    };
    const nothing = (fd: number) => void this.get(fd);
    return {
      fd_prestat_get(fd: number, result: number) {
        memory.setU32(result + 4, mount(fd).length);
        memory.setU8(result, 0);
      },
      fd_prestat_dir_name: (fd: number, at: number, size: number) =>
        memory.bytes(at, size).set(mount(fd)),
      fd_fdstat_get: (fd: number, result: number) => {
        const { file, isFile, reads, writes, appends, path } = this.get(fd);
        const lacks = !file ? 0n : (reads ? 0n : MAY_READ | MAY_LIST) | (writes ? 0n : MAY_WRITE);
        memory.setU64(result, (!file ? FOLDER : isFile ? FILE : 0) | (appends ? APPEND << 16 : 0));
        memory.setU64(result + 8, path === undefined ? ~MAY_SEEK : ~lacks);
        memory.setU64(result + 16, -1n);
      },
      fd_fdstat_set_flags: (fd: number, flags: number) =>
        void (this.get(fd).appends = (flags & APPEND) !== 0),
      fd_filestat_get: (fd: number, result: number) => {
        const { file, path } = this.get(fd);
        this.describe(
          result,
          file?.info() ?? quietly(() => folders.info(path!)) ?? { isDirectory: true },
        );
      },
      fd_filestat_set_size: (fd: number, size: bigint) =>
        this.get(fd).writes && size >= 0n ? file(fd).resize(Number(size)) : fail("EINVAL"),
      fd_read: read,
      fd_write: write,
      fd_pread: positioned(read),
      fd_pwrite: positioned(write),
      fd_seek: (fd: number, offset: bigint, whence: Deno.SeekMode, result: number) =>
        memory.setU64(result, file(fd).seek(Number(offset), whence)),
      fd_tell: (fd: number, result: number) =>
        memory.setU64(result, file(fd).seek(0, Deno.SeekMode.Current)),
      fd_sync: nothing,
      fd_datasync: nothing,
      fd_advise: nothing,
      fd_close: close,
      fd_renumber: (from: number, to: number) => {
        const handle = this.get(from);
        if (from === to) return;
        close(to);
        [this.#handles[to], this.#handles[from]] = [handle, undefined];
      },
      fd_readdir: (fd: number, at: number, size: number, next: bigint, result: number) => {
        const handle = this.get(fd);
        if (handle.file) fail("ENOTDIR");
        if (next === 0n || !handle.listing) {
          handle.listing = records(folders.list(handle.path!));
        }
        // No record is shorter than 24 bytes. If the last one is cut short, Ruby calls again.
        const listed = handle.listing.slice(Number(next), Number(next) + size / 24 + 1);
        const bytes = concat(listed).subarray(0, size);
        memory.bytes(at, size).set(bytes);
        memory.setU32(result, bytes.length);
      },
    };
  }

  get(fd: number): Handle {
    return this.#handles[fd] ?? fail("EBADF");
  }

  /**
   * Writes `info` at `at`, as WASI's `filestat`. That has no field for the mode, so the mode goes
   * into the high bits of the device number, where prelude/files.rb finds it.
   */
  describe(at: number, info: Info): void {
    const times = [info.atime, info.mtime, info.ctime]
      .map((time) => BigInt(time?.getTime() ?? 0) * 1_000_000n);
    const mode = BigInt((info.mode ?? (info.isDirectory ? 0o755 : 0o644)) & 0o7777);
    const device = mode << 48n | BigInt.asUintN(48, BigInt(info.dev ?? 0));
    [device, info.ino, typeOf(info), info.nlink, info.size, ...times]
      .forEach((value, index) => this.memory.setU64(at + index * 8, value ?? 0));
  }
}

/** A folder's entries, as WASI's records. */
function records(entries: Map<string, Info>): Uint8Array[] {
  const dots = [".", ".."].map((name): [string, Info] => [name, { isDirectory: true }]);
  return [...dots, ...entries].map(([text, info], index) => {
    const name = UTF8.encode(text);
    // The next record's number, an inode that is not zero, the name's length and the type.
    const head = Uint32Array.of(index + 1, 0, 1, 0, name.length, typeOf(info));
    return concat([new Uint8Array(head.buffer), name]);
  });
}

function typeOf({ isDirectory, isFile, isSymlink }: Info): number {
  return isSymlink ? SYMLINK : isDirectory ? FOLDER : isFile ? FILE : DEVICE;
}
