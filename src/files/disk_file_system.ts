/** The file system of the real disk, on top of Deno's file calls. */
import { Fault } from "../base/fault.ts";
import { unlessMissing } from "../base/missing.ts";
import { AtomicWriter, type Shield } from "./atomic_writer.ts";
import {
  CHUNK_SIZE,
  type CreateOptions,
  type FileReader,
  type FileSystem,
  type FileWriter,
  type FolderEntry,
  FolderInTheWay,
  Refusal,
} from "./file_system.ts";
import { lookUp } from "./look_up.ts";
import {
  attempt,
  chunkReader,
  directWriter,
  granted,
  namesStream,
  quietly,
  tryStat,
} from "./os.ts";
import { paths } from "./paths.ts";

/** The real file system. */
export class DiskFileSystem implements FileSystem {
  readonly #shield: Shield;

  /** `shield` holds signals off while a temporary file has a name, so that none is left behind. */
  constructor(shield: Shield = (action) => action()) {
    this.#shield = shield;
  }

  open(path: string): FileReader | undefined {
    return attempt("read", path, () => {
      const file = unlessMissing(() => Deno.openSync(path));
      if (!file) return;
      const { isDirectory, isFile, size, mode } = file.statSync();
      if (isDirectory) {
        file.close();
        throw new Refusal(`Cannot read "${path}": it is a folder`);
      }
      return {
        ...chunkReader(path, file, isFile && size > 0 ? Math.min(size, CHUNK_SIZE) : CHUNK_SIZE),
        mode: isFile ? permissionBits(mode) : undefined,
        close: () => file.close(),
      };
    });
  }

  create(path: string, { mode, forceMode }: CreateOptions = {}): FileWriter {
    return attempt("write", path, () => {
      if (/\/$/.test(paths.slashed(path))) {
        throw new Fault(`Cannot write "${path}": it names a folder`);
      }
      const mayRead = granted("read", path);
      // Without permission to read, opening the file for writing is the only way to learn whether
      // it exists. Without permission to write, opening it makes Deno refuse now, before any work
      // is done.
      const probe = mayRead && granted("write", path)
        ? undefined
        : unlessMissing(() => Deno.openSync(path, { write: true }));
      const { real, info } = mayRead || !probe ? lookUp(path) : {};
      const old = info?.isSymlink ? unlessMissing(() => Deno.statSync(path)) : info;
      if (old?.isDirectory) throw new FolderInTheWay(`Cannot write "${path}": is a directory`);
      // A name such as /dev/stdout may lead to a regular file. That file must not be replaced,
      // because another process holds it open.
      if (old ? namesStream(path) || !old.isFile : probe && !isSeekable(probe)) {
        const file = probe ?? Deno.openSync(path, { append: true });
        return directWriter(path, file, () => file.close());
      }
      probe?.close();
      return new AtomicWriter({
        name: path,
        target: real && paths.slashed(real),
        mode: old && !forceMode ? permissionBits(old.mode) : mode,
        old,
        shield: this.#shield,
      });
    });
  }

  realPath(path: string): string {
    return attempt("read", path, () => paths.slashed(lookUp(path).real));
  }

  readFolder(path: string): FolderEntry[] | undefined {
    const entries = attempt("read", path, () => unlessMissing(() => [...Deno.readDirSync(path)]));
    return entries?.flatMap((entry) => {
      const { name, isSymlink: isLink } = entry;
      // A symlink that dangles or loops, such as an editor's lock, cannot be read and is left out.
      const target = isLink ? tryStat(paths.join(path, name)) : entry;
      return target ? [{ name, isFolder: target.isDirectory, isLink }] : [];
    });
  }
}

function isSeekable(file: Deno.FsFile): boolean {
  return quietly(() => file.seekSync(0, Deno.SeekMode.Current)) !== undefined;
}

function permissionBits(mode: number | null): number | undefined {
  return mode === null || paths.windows ? undefined : mode & 0o777;
}
