/**
 * The WASI calls on files. Reads are Deno's own, so its permissions apply path by path. Changes are
 * held until the input has ended well: see commit.ts.
 */
import { concat } from "../../../base/bytes.ts";
import type { Location } from "../../../base/source_text.ts";
import { granted, quietly } from "../../../files/os.ts";
import { paths } from "../../../files/paths.ts";
import { UTF8 } from "../../../files/unicode.ts";
import type { Host } from "../../language.ts";
import type { Memory, SystemCalls } from "../system.ts";
import { ChangedFileSystem, commit, discard } from "./commit.ts";
import { Denied, Editor } from "./editor.ts";
import { ERRNO, fail } from "./errors.ts";
import { diskFile, draftFile, type Handle, type OpenFile } from "./handles.ts";
import { type Info, native, posix, View } from "./view.ts";

const [DEVICE, FOLDER, FILE, SYMLINK] = [2, 3, 4, 7];
const [CREATE, ONLY_FOLDER, EXCLUSIVE, TRUNCATE, APPEND, FOLLOW] = [1, 2, 4, 8, 1, 1];
const [MAY_READ, MAY_WRITE, MAY_SEEK] = [2n, 64n, 36n];

/** Ruby's own library hides `/usr`. The longest mount wins, so these bring the rest of it back. */
const MOUNTS = ["/", "/usr/include", "/usr/lib", "/usr/share", "/usr/src", "/usr/local/include"];

type Path = [fd: number, at: number, length: number];
type Times = [accessed: bigint, modified: bigint, flags: number];
type Opening = [how: number, rights: bigint, inherited: bigint, flags: number, result: number];

export class Disk {
  /** Where Ruby starts, as it spells the path. Absent if it may not reach files. */
  readonly folder: string | undefined;
  /** The flag that Deno would have needed for the call that it refused last. */
  wantedFlag: string | undefined;
  readonly #handles: (Handle | undefined)[];
  readonly #view: View;
  readonly #editor: Editor;

  /** When `confined`, Ruby has no folder and no standard input. `where` is the running macro. */
  constructor(readonly memory: Memory, readonly host: Host, where: () => Location | undefined) {
    const { confined, check, verbatimFiles: files = host.options.files } = host.options;
    const errors = { file: diskFile(Deno.stderr), writes: true };
    const input = diskFile(confined ? { readSync: () => null } : Deno.stdin);
    this.#handles = [{ file: input, reads: true }, errors, errors];
    const folder = confined ? "/" : posix(quietly(Deno.cwd) ?? "/");
    const here = confined ? "." : quietly(() => files.realPath(".")) ?? ".";
    const isHere = here === "." || posix(here) === folder ||
      here === quietly(() => paths.slashed(Deno.realPathSync(".")));
    this.#view = new View(files, folder, isHere && !check);
    this.#editor = new Editor(this.#view, where);
    if (confined) return;
    host.wrapFiles((inner) => new ChangedFileSystem(inner, this.#view));
    this.folder = folder;
    const hidden = /^\/(?:usr|bundle)\/(?!local$|local\/lib\b)/.test(folder);
    for (const mount of hidden ? [...MOUNTS, folder] : MOUNTS) {
      this.#handles.push({ path: mount, mount });
    }
  }

  commit(): void {
    const { members, options } = this.host;
    const warn = members.warn as (text: string) => void;
    const omit = (what: string) => options.check && warn(`Without --check, Ruby would ${what}`);
    if (this.#view.changes.size > 0) commit(this.#view, omit);
  }

  discard(): void {
    discard(this.#view);
  }

  /** `chmod`, which WASI lacks, for a path or a descriptor. Gives an error number if it fails. */
  changeMode(file: string | number, mode: number): unknown {
    return this.#guarded(() => {
      if (this.folder === undefined) fail("ENOENT");
      const handle = typeof file === "string" ? { path: file } : this.#handle(file);
      this.#editor.setMode(handle.file?.draft ?? handle.path ?? fail("EPERM"), mode & 0o7777);
    })();
  }

  /** Each returns an error number, or nothing if all went well. */
  calls(): SystemCalls {
    const calls = Object.entries({ ...this.#descriptorCalls(), ...this.#pathCalls() });
    return Object.fromEntries(calls.map(([name, call]) => [name, this.#guarded(call)]));
  }

  #guarded(call: SystemCalls[string]): SystemCalls[string] {
    return (...values) => {
      try {
        return call(...values);
      } catch (error) {
        if (!(error instanceof Deno.errors.NotCapable || error instanceof Denied)) {
          return ERRNO[(error as { code: string }).code] ?? ERRNO.EIO!;
        }
        const [, access, path] = /(read|write) access to "(.*)"/.exec(error.message) ?? [];
        this.wantedFlag = path ? `--allow-${access}=${path}` : "--allow-all";
        return ERRNO.EACCES!;
      }
    };
  }

  #descriptorCalls(): SystemCalls {
    const { memory } = this;
    const file = (fd: number) => this.#handle(fd).file ?? fail("EISDIR");
    const mount = (fd: number) => UTF8.encode(this.#handle(fd).mount ?? fail("EBADF"));
    const buffers = (at: number, count: number) =>
      Array.from({ length: count }, (_, i) => at + i * 8)
        .map((at) => memory.bytes(memory.u32(at), memory.u32(at + 4)));
    const read = (fd: number, at: number, count: number, result: number) => {
      const [from, into] = [file(fd), buffers(at, count).find(({ length }) => length > 0)];
      if (!this.#handle(fd).reads) fail("EBADF");
      memory.setU32(result, into ? from.read(into) : 0);
    };
    const write = (fd: number, at: number, count: number, result: number) => {
      const { writes, appends, isFile } = this.#handle(fd);
      const bytes = concat(buffers(at, count));
      if (!writes) fail("EBADF");
      if (appends && isFile) file(fd).seek(0, Deno.SeekMode.End);
      file(fd).write(bytes);
      memory.setU32(result, bytes.length);
    };
    /** The call at an offset, which leaves the descriptor's own as it was. */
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
      this.#handle(fd).file?.close();
      this.#handles[fd] = undefined;
    };
    const nothing = (fd: number) => void this.#handle(fd);
    return {
      fd_prestat_get(fd: number, result: number) {
        memory.setU32(result + 4, mount(fd).length);
        memory.setU8(result, 0);
      },
      fd_prestat_dir_name: (fd: number, at: number, size: number) =>
        memory.bytes(at, size).set(mount(fd)),
      fd_fdstat_get: (fd: number, result: number) => {
        const { file, isFile, reads, writes, appends, path } = this.#handle(fd);
        const lacks = !file ? 0n : (reads ? 0n : MAY_READ | 1n << 14n) | (writes ? 0n : MAY_WRITE);
        memory.setU64(result, (!file ? FOLDER : isFile ? FILE : 0) | (appends ? APPEND << 16 : 0));
        memory.setU64(result + 8, path === undefined ? ~MAY_SEEK : ~lacks);
        memory.setU64(result + 16, -1n);
      },
      fd_fdstat_set_flags: (fd: number, flags: number) =>
        void (this.#handle(fd).appends = (flags & APPEND) !== 0),
      fd_filestat_get: (fd: number, result: number) => {
        const { file, path } = this.#handle(fd);
        this.#describe(
          result,
          file?.info() ?? quietly(() => this.#stat(path!, true)) ?? { isDirectory: true },
        );
      },
      fd_filestat_set_size: (fd: number, size: bigint) =>
        this.#handle(fd).writes && size >= 0n ? file(fd).resize(Number(size)) : fail("EINVAL"),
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
        const handle = this.#handle(from);
        if (from === to) return;
        close(to);
        [this.#handles[to], this.#handles[from]] = [handle, undefined];
      },
      fd_readdir: (fd: number, at: number, size: number, next: bigint, result: number) => {
        const handle = this.#handle(fd);
        if (handle.file) fail("ENOTDIR");
        if (next === 0n || !handle.listing) {
          handle.listing = records(this.#view.list(this.#real(handle.path!, true)));
        }
        // No record is shorter than 24 bytes. A last one that is cut short asks for another call.
        const listed = handle.listing.slice(Number(next), Number(next) + size / 24 + 1);
        const bytes = concat(listed).subarray(0, size);
        memory.bytes(at, size).set(bytes);
        memory.setU32(result, bytes.length);
      },
    };
  }

  #pathCalls(): SystemCalls {
    const { memory } = this;
    const editor = this.#editor;
    const path = (...[fd, at, length]: Path) => {
      const { path, file } = this.#handle(fd);
      if (file || length === 0) fail(file ? "ENOTDIR" : "ENOENT");
      return `${path}/${memory.text(at, length)}`.replace(/^\/+/, "/").replace(
        /(?<=.)(?:\/\.)+$/,
        "/",
      );
    };
    return {
      path_open: (fd: number, lookup: number, at: number, length: number, ...more: Opening) => {
        const handle = this.#open(path(fd, at, length), (lookup & FOLLOW) !== 0, more);
        const free = this.#handles.indexOf(undefined, 3);
        const opened = free < 0 ? this.#handles.length : free;
        this.#handles[opened] = handle;
        memory.setU32(more[4], opened);
      },
      path_filestat_get: (fd: number, lookup: number, at: number, size: number, result: number) =>
        this.#describe(result, this.#stat(path(fd, at, size), (lookup & FOLLOW) !== 0)),
      path_readlink: (fd: number, at: number, length: number, into: number, ...more: number[]) => {
        const link = this.#view.target(this.#real(path(fd, at, length), false));
        const target = UTF8.encode(link).subarray(0, more[0]);
        memory.bytes(into, target.length).set(target);
        memory.setU32(more[1]!, target.length);
      },
      path_filestat_set_times(
        fd: number,
        lookup: number,
        at: number,
        size: number,
        ...more: Times
      ) {
        const [accessed, modified, flags] = more;
        // For each time, one bit says that it is given, the next that it is now, and none leaves it.
        const time = (name: string, given: bigint, bits: number) =>
          bits & 3 ? { [name]: bits & 1 ? new Date(Number(given / 1_000_000n)) : new Date() } : {};
        const times = { ...time("atime", accessed, flags), ...time("mtime", modified, flags >> 2) };
        editor.setTimes(path(fd, at, size), (lookup & FOLLOW) !== 0, times);
      },
      path_create_directory: (...parts: Path) => editor.makeFolder(path(...parts)),
      path_remove_directory: (...parts: Path) => editor.remove(path(...parts), true),
      path_unlink_file: (...parts: Path) => editor.remove(path(...parts), false),
      path_rename: (fd: number, at: number, length: number, ...to: Path) =>
        editor.rename(path(fd, at, length), path(...to)),
      path_symlink: (at: number, length: number, ...link: Path) =>
        editor.symlink(memory.text(at, length), path(...link)),
      path_link: (fd: number, lookup: number, at: number, length: number, ...to: Path) =>
        editor.link(path(fd, at, length), (lookup & FOLLOW) !== 0, path(...to)),
    };
  }

  #open(path: string, follow: boolean, [how, rights, , flags]: Opening): Handle {
    const writes = (rights & MAY_WRITE) !== 0n;
    const reads = !writes || (rights & MAY_READ) !== 0n;
    const [create, truncate] = [(how & CREATE) !== 0, (how & TRUNCATE) !== 0];
    let file: OpenFile;
    if (writes || create || truncate) {
      const exclusive = (how & EXCLUSIVE) !== 0;
      file = this.#editor.open(path, { follow, reads, create, exclusive, truncate });
    } else {
      const { isDirectory, isSymlink, isFile } = this.#stat(path, follow);
      if (isSymlink) fail("ELOOP");
      if (isDirectory) return { path };
      if (how & ONLY_FOLDER) fail("ENOTDIR");
      const real = this.#real(path, true);
      const draft = isFile ? this.#view.held(real) : undefined;
      file = draft ? draftFile(draft) : diskFile(Deno.openSync(native(real)));
      if (isFile && !draft) this.host.noteRead(native(real));
    }
    const appends = (flags & APPEND) !== 0;
    return { path, file, isFile: file.info().isFile, reads, writes, appends };
  }

  /** The path to ask the view about. The disk by itself needs no help with links. */
  #real(path: string, follow: boolean): string {
    return this.#view.isPlain ? path : this.#view.resolve(path, follow);
  }

  #stat(path: string, follow: boolean): Info {
    const real = this.#real(path, follow);
    // Ruby looks at each folder on the way to a file, which Deno may have no leave to do.
    if (paths.within(native(real), native(this.folder!)) && !granted("read", native(real))) {
      return { isDirectory: true, mode: 0o755 };
    }
    if (!this.#view.isPlain) return this.#view.look(real) ?? fail("ENOENT");
    return (follow ? Deno.statSync : Deno.lstatSync)(native(real));
  }

  #handle(fd: number): Handle {
    return this.#handles[fd] ?? fail("EBADF");
  }

  /** WASI has no field for the mode, so it goes above the device's number: see prelude/files.rb. */
  #describe(at: number, info: Info): void {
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
