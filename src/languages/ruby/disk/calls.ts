/**
 * Implements the WASI calls on files. Reads go straight to Deno, so its permissions apply to each
 * path. Changes are kept in memory until the input has succeeded: see commit.ts.
 */
import type { Location } from "../../../base/source_text.ts";
import { granted, quietly } from "../../../files/os.ts";
import { paths } from "../../../files/paths.ts";
import { UTF8 } from "../../../files/unicode.ts";
import type { Host } from "../../language.ts";
import type { Memory, SystemCalls } from "../system.ts";
import { ChangedFileSystem, commit, discard } from "./commit.ts";
import { APPEND, Descriptors, MAY_READ, MAY_WRITE } from "./descriptors.ts";
import { Denied, Editor } from "./editor.ts";
import { ERRNO, fail } from "./errors.ts";
import { diskFile, draftFile, type Handle, type OpenFile } from "./handles.ts";
import { type Info, native, posix, View } from "./view.ts";

const [CREATE, ONLY_FOLDER, EXCLUSIVE, TRUNCATE, FOLLOW] = [1, 2, 4, 8, 1];

/**
 * The folders that are open when Ruby starts. Ruby mounts its own library at `/usr`, which hides
 * the real one. The longest mount wins, so these bring the usual folders below `/usr` back.
 */
const MOUNTS = ["/", "/usr/include", "/usr/lib", "/usr/share", "/usr/src", "/usr/local/include"];

type Path = [fd: number, at: number, length: number];
type Times = [accessed: bigint, modified: bigint, flags: number];
type OpenArguments = [
  how: number,
  rights: bigint,
  inherited: bigint,
  flags: number,
  result: number,
];

export class Disk {
  /**
   * Ruby's first working folder, as a POSIX path. It is `undefined` if Ruby may not reach files.
   */
  readonly folder: string | undefined;
  /**
   * The folders that are open when Ruby starts, or none if Ruby may not reach files. They decide
   * which image of Ruby's memory can be used.
   */
  readonly mounts: readonly string[] = [];
  /** The flag that Deno would have needed for the call that it refused last. */
  wantedFlag: string | undefined;
  readonly #descriptors: Descriptors;
  readonly #view: View;
  readonly #editor: Editor;

  /**
   * When the host is `confined`, Ruby has no folder and no standard input. `where` returns the
   * place of the running macro.
   */
  constructor(readonly memory: Memory, readonly host: Host, where: () => Location | undefined) {
    const { confined, check, verbatimFiles: files = host.options.files } = host.options;
    const errors = { file: diskFile(Deno.stderr), writes: true };
    const input = diskFile(confined ? { readSync: () => null } : Deno.stdin);
    this.#descriptors = new Descriptors(memory);
    for (const stream of [{ file: input, reads: true }, errors, errors]) {
      this.#descriptors.add(stream);
    }
    const folder = confined ? "/" : posix(quietly(Deno.cwd) ?? "/");
    const here = confined ? "." : quietly(() => files.realPath(".")) ?? ".";
    const isHere = here === "." || posix(here) === folder ||
      here === quietly(() => paths.slashed(Deno.realPathSync(".")));
    this.#view = new View(files, folder, isHere && !check);
    this.#editor = new Editor(this.#view, () => {
      // The editor calls this for each change. From the first one on, the engine has to read a file
      // again for each include.
      host.reachesOutside();
      return where();
    });
    if (confined) return;
    host.wrapFiles((inner) => new ChangedFileSystem(inner, this.#view));
    this.folder = folder;
    const hidden = /^\/(?:usr|bundle)\/(?!local$|local\/lib\b)/.test(folder);
    this.mounts = hidden ? [...MOUNTS, folder] : MOUNTS;
    for (const mount of this.mounts) this.#descriptors.add({ path: mount, mount });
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
      const handle = typeof file === "string" ? { path: file } : this.#descriptors.get(file);
      this.#editor.setMode(handle.file?.draft ?? handle.path ?? fail("EPERM"), mode & 0o7777);
    })();
  }

  /** Returns the WASI calls. Each of them returns an error number, or nothing if it succeeds. */
  calls(): SystemCalls {
    const onDescriptors = this.#descriptors.calls({
      info: (path) => this.#stat(path, true),
      list: (path) => this.#view.list(this.#real(path, true)),
    });
    const calls = Object.entries({ ...onDescriptors, ...this.#pathCalls() });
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

  #pathCalls(): SystemCalls {
    const { memory } = this;
    const editor = this.#editor;
    const path = (...[fd, at, length]: Path) => {
      const { path, file } = this.#descriptors.get(fd);
      if (file || length === 0) fail(file ? "ENOTDIR" : "ENOENT");
      return `${path}/${memory.text(at, length)}`.replace(/^\/+/, "/").replace(
        /(?<=.)(?:\/\.)+$/,
        "/",
      );
    };
    return {
      path_open: (
        fd: number,
        lookup: number,
        at: number,
        length: number,
        ...more: OpenArguments
      ) => {
        const handle = this.#open(path(fd, at, length), (lookup & FOLLOW) !== 0, more);
        memory.setU32(more[4], this.#descriptors.add(handle));
      },
      path_filestat_get: (fd: number, lookup: number, at: number, size: number, result: number) =>
        this.#descriptors.describe(result, this.#stat(path(fd, at, size), (lookup & FOLLOW) !== 0)),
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
        // Each time has two bits. The first says to use the given time, and the second to use the
        // present. With neither, the time is left unchanged.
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

  #open(path: string, follow: boolean, [how, rights, , flags]: OpenArguments): Handle {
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
      const draft = isFile ? this.#view.draftAt(real) : undefined;
      file = draft ? draftFile(draft) : diskFile(Deno.openSync(native(real)));
      if (isFile && !draft) this.host.noteRead(native(real));
    }
    const appends = (flags & APPEND) !== 0;
    return { path, file, isFile: file.info().isFile, reads, writes, appends };
  }

  /**
   * Returns the path to ask the view about. While the view equals the disk, the system resolves
   * links itself.
   */
  #real(path: string, follow: boolean): string {
    return this.#view.isPlain ? path : this.#view.resolve(path, follow);
  }

  #stat(path: string, follow: boolean): Info {
    const real = this.#real(path, follow);
    // Ruby looks at each folder on the way to a file, which Deno may have no permission to do.
    if (paths.within(native(real), native(this.folder!)) && !granted("read", native(real))) {
      return { isDirectory: true, mode: 0o755 };
    }
    if (!this.#view.isPlain) return this.#view.look(real) ?? fail("ENOENT");
    return (follow ? Deno.statSync : Deno.lstatSync)(native(real));
  }
}
