/** The WASI calls on files. Each is one of Deno's, so Deno's permissions apply path by path. */
import { concat } from "../../base/bytes.ts";
import { granted, quietly, whenReady, writeAll } from "../../files/os.ts";
import { paths } from "../../files/paths.ts";
import { UTF8 } from "../../files/unicode.ts";
import type { Host } from "../language.ts";
import type { Memory, SystemCalls } from "./system.ts";

/** What a file descriptor stands for. A folder has only its path. */
interface Entry {
  readonly path?: string;
  readonly file?: Deno.FsFile;
  readonly stream?: Partial<Pick<Deno.FsFile, "readSync" | "writeSync">>;
  /** The name under which Ruby is told of a folder when it starts. */
  readonly mount?: string;
  listing?: Uint8Array[];
}

// deno-fmt-ignore
const ERRNO: Record<string, number> = {
  EACCES: 2, EBADF: 8, EEXIST: 20, EINVAL: 28, EIO: 29, EISDIR: 31, ELOOP: 32, ENAMETOOLONG: 37,
  ENOENT: 44, ENOSPC: 51, ENOTDIR: 54, ENOTEMPTY: 55, EPERM: 63, EPIPE: 64, EROFS: 69, ESPIPE: 70,
  EXDEV: 75,
};
const [DEVICE, FOLDER, FILE, SYMLINK] = [2, 3, 4, 7];
const [CREATE, ONLY_FOLDER, EXCLUSIVE, TRUNCATE, APPEND] = [1, 2, 4, 8, 1];
const [MAY_READ, MAY_WRITE, MAY_SEEK] = [2n, 64n, 36n];

/** Ruby's own library hides `/usr`. The longest mount wins, so these bring the rest of it back. */
const MOUNTS = ["/", "/usr/include", "/usr/lib", "/usr/share", "/usr/src", "/usr/local/include"];

export class Disk {
  /** Where Ruby starts, as it spells the path. Absent if it may not reach files. */
  readonly folder: string | undefined;
  /** The flag that Deno would have needed for the call that it refused last. */
  wantedFlag: string | undefined;
  readonly #noteRead: (path: string) => void;
  readonly #entries: (Entry | undefined)[];

  /** When `confined`, Ruby has no folder and no standard input. */
  constructor(readonly memory: Memory, host: Host) {
    const confined = host.options.confined === true;
    const noteRead = (path: string) => host.noteRead(path);
    this.#noteRead = noteRead;
    const errors = { stream: Deno.stderr };
    this.#entries = [{ stream: confined ? { readSync: () => null } : Deno.stdin }, errors, errors];
    if (confined) return;
    this.folder = paths.slashed(quietly(Deno.cwd) ?? "/").replace(/^(?!\/)/, "/");
    const hidden = /^\/(?:usr|bundle)\/(?!local$|local\/lib\b)/.test(this.folder);
    for (const mount of hidden ? [...MOUNTS, this.folder] : MOUNTS) {
      this.#entries.push({ path: mount, mount });
    }
  }

  /** Each returns an error number, or nothing if all went well. */
  calls(): SystemCalls {
    const guarded = (call: SystemCalls[string]) => (...values: never[]) => {
      try {
        return call(...values);
      } catch (error) {
        return this.#errno(error);
      }
    };
    const calls = Object.entries({ ...this.#descriptorCalls(), ...this.#pathCalls() });
    return Object.fromEntries(calls.map(([name, call]) => [name, guarded(call)]));
  }

  #descriptorCalls(): SystemCalls {
    const { memory } = this;
    const file = (fd: number) => this.#entry(fd).file ?? fail("ESPIPE");
    const mount = (fd: number) => UTF8.encode(this.#entry(fd).mount ?? fail("EBADF"));
    const buffers = (at: number, count: number) =>
      Array.from({ length: count }, (_, i) => at + i * 8)
        .map((at) => memory.bytes(memory.u32(at), memory.u32(at + 4)));
    return {
      fd_prestat_get(fd: number, result: number) {
        memory.setU32(result + 4, mount(fd).length);
        memory.setU8(result, 0);
      },
      fd_prestat_dir_name: (fd: number, at: number, size: number) =>
        memory.bytes(at, size).set(mount(fd)),
      fd_fdstat_get: (fd: number, result: number) => {
        const { file, stream } = this.#entry(fd);
        memory.setU64(result, file ? FILE : stream ? 0 : FOLDER);
        memory.setU64(result + 8, stream && !file ? ~MAY_SEEK : -1n);
        memory.setU64(result + 16, -1n);
      },
      fd_fdstat_set_flags() {},
      fd_filestat_get: (fd: number, result: number) => {
        const { file, stream } = this.#entry(fd);
        this.#describe(result, file?.statSync() ?? { isDirectory: !stream });
      },
      fd_filestat_set_size: (fd: number, size: bigint) => file(fd).truncateSync(Number(size)),
      fd_read: (fd: number, at: number, count: number, result: number) => {
        const { stream } = this.#entry(fd);
        const into = buffers(at, count).find(({ length }) => length > 0);
        if (!stream?.readSync) fail(stream ? "EBADF" : "EISDIR");
        memory.setU32(result, (into && whenReady(() => stream.readSync!(into))) ?? 0);
      },
      fd_write: (fd: number, at: number, count: number, result: number) => {
        const { stream } = this.#entry(fd);
        const bytes = concat(buffers(at, count));
        writeAll(stream?.writeSync ? stream as Deno.FsFile : fail("EBADF"), bytes);
        memory.setU32(result, bytes.length);
      },
      fd_seek: (fd: number, offset: bigint, whence: Deno.SeekMode, result: number) =>
        memory.setU64(result, file(fd).seekSync(offset, whence)),
      fd_tell: (fd: number, result: number) =>
        memory.setU64(result, file(fd).seekSync(0, Deno.SeekMode.Current)),
      fd_sync: (fd: number) => file(fd).syncSync(),
      fd_datasync: (fd: number) => file(fd).syncDataSync(),
      fd_close: (fd: number) => {
        this.#entry(fd).file?.close();
        this.#entries[fd] = undefined;
      },
      fd_readdir: (fd: number, at: number, size: number, next: bigint, result: number) => {
        const entry = this.#entry(fd);
        if (next === 0n || !entry.listing) entry.listing = listing(native(entry.path!));
        // No record is shorter than 24 bytes. A last one that is cut short asks for another call.
        const records = entry.listing.slice(Number(next), Number(next) + size / 24 + 1);
        const bytes = concat(records).subarray(0, size);
        memory.bytes(at, size).set(bytes);
        memory.setU32(result, bytes.length);
      },
    };
  }

  #pathCalls(): SystemCalls {
    const { memory } = this;
    type Path = [fd: number, at: number, length: number];
    const whole = (...[fd, at, length]: Path) =>
      `${this.#entry(fd).path ?? fail("ENOTDIR")}/${memory.text(at, length)}`
        .replace(/^\/+/, "/").replace(/(?<=.)(?:\/\.)+$/, "");
    const path = (...parts: Path) => native(whole(...parts));
    return {
      path_open: (fd: number, _: number, at: number, length: number, ...more: OpenArguments) => {
        const [how, rights, , flags, result] = more;
        const entry = open(whole(fd, at, length), how, rights, flags);
        if (!(rights & MAY_WRITE) && entry.file?.statSync().isFile) {
          this.#noteRead(native(whole(fd, at, length)));
        }
        const free = this.#entries.indexOf(undefined, 3);
        memory.setU32(result, free < 0 ? this.#entries.length : free);
        this.#entries[memory.u32(result)] = entry;
      },
      path_filestat_get: (fd: number, follow: number, at: number, size: number, result: number) => {
        // Ruby looks at each folder on the way to a file, which Deno may have no leave to do.
        const target = path(fd, at, size);
        const above = paths.within(target, native(this.folder!)) && !granted("read", target);
        const stat = follow & 1 ? Deno.statSync : Deno.lstatSync;
        this.#describe(result, above ? { isDirectory: true } : stat(target));
      },
      path_readlink(fd: number, at: number, length: number, into: number, ...more: number[]) {
        const target = UTF8.encode(Deno.readLinkSync(path(fd, at, length))).subarray(0, more[0]);
        memory.bytes(into, target.length).set(target);
        memory.setU32(more[1]!, target.length);
      },
      path_filestat_set_times(fd: number, _: number, at: number, size: number, ...more: Times) {
        const [accessed, modified, flags] = more;
        const date = (time: bigint, given: number) =>
          given ? new Date(Number(time / 1_000_000n)) : new Date();
        Deno.utimeSync(path(fd, at, size), date(accessed, flags & 1), date(modified, flags & 4));
      },
      path_create_directory: (...parts: Path) => Deno.mkdirSync(path(...parts)),
      path_remove_directory: (...parts: Path) => remove(path(...parts), true),
      path_unlink_file: (...parts: Path) => remove(path(...parts), false),
      path_rename: (fd: number, at: number, length: number, ...to: Path) =>
        Deno.renameSync(path(fd, at, length), path(...to)),
      path_symlink: (at: number, length: number, ...link: Path) =>
        Deno.symlinkSync(memory.text(at, length), path(...link)),
    };
  }

  #entry(fd: number): Entry {
    return this.#entries[fd] ?? fail("EBADF");
  }

  #describe(at: number, info: Partial<Deno.FileInfo>): void {
    const times = [info.atime, info.mtime, info.ctime]
      .map((time) => BigInt(time?.getTime() ?? 0) * 1_000_000n);
    [info.dev, info.ino, typeOf(info), info.nlink, info.size, ...times]
      .forEach((value, index) => this.memory.setU64(at + index * 8, value ?? 0));
  }

  #errno(error: unknown): number {
    if (!(error instanceof Deno.errors.NotCapable)) {
      return ERRNO[(error as { code: string }).code] ?? ERRNO.EIO!;
    }
    const [, access, path] = /(read|write) access to "(.*)"/.exec(error.message) ?? [];
    this.wantedFlag = path ? `--allow-${access}=${path}` : "--allow-all";
    return ERRNO.EACCES!;
  }
}

type Times = [accessed: bigint, modified: bigint, flags: number];
type OpenArguments = [
  how: number,
  rights: bigint,
  inherited: bigint,
  flags: number,
  result: number,
];

function open(path: string, how: number, rights: bigint, flags: number): Entry {
  const write = (rights & MAY_WRITE) !== 0n;
  if (!write && !(how & CREATE)) {
    if (Deno.statSync(native(path)).isDirectory) return { path };
    if (how & ONLY_FOLDER) fail("ENOTDIR");
  }
  const file = Deno.openSync(native(path), {
    read: !write || (rights & MAY_READ) !== 0n,
    write: write || (how & CREATE) !== 0,
    append: (flags & APPEND) !== 0,
    create: (how & CREATE) !== 0,
    createNew: (how & EXCLUSIVE) !== 0,
    truncate: (how & TRUNCATE) !== 0,
  });
  return { file, stream: file };
}

function remove(path: string, folder: boolean): void {
  const isFolder = granted("read", path) ? Deno.lstatSync(path).isDirectory : folder;
  if (isFolder !== folder) fail(folder ? "ENOTDIR" : "EISDIR");
  Deno.removeSync(path);
}

/** A folder's entries, as WASI's records. */
function listing(path: string): Uint8Array[] {
  const dots = [".", ".."].map((name) => ({ name, isDirectory: true }));
  return [...dots, ...Deno.readDirSync(path)].map((entry, index) => {
    const name = UTF8.encode(entry.name);
    // The next record's number, an inode that is not zero, the name's length and the type.
    const head = Uint32Array.of(index + 1, 0, 1, 0, name.length, typeOf(entry));
    return concat([new Uint8Array(head.buffer), name]);
  });
}

function typeOf({ isDirectory, isFile, isSymlink }: Partial<Deno.FileInfo>): number {
  return isSymlink ? SYMLINK : isDirectory ? FOLDER : isFile ? FILE : DEVICE;
}

/** Ruby knows only POSIX paths, so on Windows it has `/C:/x` for `C:/x`. */
export function native(path: string): string {
  return paths.windows ? path.replace(/^.*\/(?=[a-z]:)/i, "") : path;
}

function fail(code: string): never {
  throw Object.assign(new Error(code), { code });
}
