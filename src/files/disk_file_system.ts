import { Fault } from "../base/fault.ts";
import { AtomicWriter, type Shield } from "./atomic_writer.ts";
import {
  CHUNK_SIZE,
  type CreateOptions,
  type FileReader,
  type FileSystem,
  type FileWriter,
  type FolderEntry,
  Refusal,
} from "./file_system.ts";
import { attempt, chunkReader, directWriter, granted, look, quietly, unlessMissing } from "./os.ts";
import { paths } from "./paths.ts";

/** Names for a descriptor that is already open. It may lead to a file, which is not ours to swap. */
const DESCRIPTOR = /^\/(?:dev\/(?:stdout|stderr|fd\/\d+)|proc\/self\/fd\/\d+)$/;
const MAX_LINKS = 40;

/** The real file system. */
export class DiskFileSystem implements FileSystem {
  readonly #shield: Shield;

  /** `shield` runs the moments in which a temporary file has a name. */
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
      const visible = granted("read", path);
      // Without leave to read, the only way to learn of a file is to open it for writing. Without
      // leave to write, that is what brings Deno's refusal now, and not after all the work.
      const probe = visible && granted("write", path)
        ? undefined
        : unlessMissing(() => Deno.openSync(path, { write: true }));
      const old = visible ? unlessMissing(() => Deno.statSync(path)) : undefined;
      if (old ? DESCRIPTOR.test(path) || !old.isFile : probe && !isSeekable(probe)) {
        const file = probe ?? Deno.openSync(path, { append: true });
        return directWriter(path, file, () => file.close());
      }
      probe?.close();
      return new AtomicWriter({
        name: path,
        target: visible || !probe ? this.realPath(path) : undefined,
        mode: old && !forceMode ? permissionBits(old.mode) : mode,
        old,
        shield: this.#shield,
      });
    });
  }

  realPath(path: string): string {
    return attempt(
      "read",
      path,
      () => paths.slashed(resolve(paths.join(Deno.cwd(), path), { links: 0 })),
    );
  }

  readFolder(path: string): FolderEntry[] | undefined {
    const entries = attempt("read", path, () => unlessMissing(() => [...Deno.readDirSync(path)]));
    return entries?.flatMap((entry) => {
      const { name, isSymlink: isLink } = entry;
      // A link that dangles or loops, such as an editor's lock, is nothing that could be read.
      const target = isLink ? look(paths.join(path, name)) : entry;
      return target ? [{ name, isFolder: target.isDirectory, isLink }] : [];
    });
  }
}

/** Follows symlinks, dangling ones too, as far as Deno allows reading. */
function resolve(path: string, followed: { links: number }): string {
  const name = paths.basename(path);
  if (name === "") return path;
  // Each call on a missing file costs an exception, so such a file is asked for only once.
  const info = linkInfo(path);
  const known = info && unlessMissing(() => Deno.realPathSync(path));
  if (known) return known;
  const folder = resolve(paths.dirname(path), followed);
  if (name === "..") return paths.dirname(folder);
  const plain = paths.join(folder, name);
  if (!(plain === path ? info : linkInfo(plain))?.isSymlink) return plain;
  if (++followed.links > MAX_LINKS) throw new Fault(`Cannot follow "${plain}": too many symlinks`);
  return resolve(paths.join(folder, Deno.readLinkSync(plain)), followed);
}

function linkInfo(path: string): Deno.FileInfo | undefined {
  return granted("read", path) ? unlessMissing(() => Deno.lstatSync(path)) : undefined;
}

function isSeekable(file: Deno.FsFile): boolean {
  return quietly(() => file.seekSync(0, Deno.SeekMode.Current)) !== undefined;
}

function permissionBits(mode: number | null): number | undefined {
  return mode === null || paths.windows ? undefined : mode & 0o777;
}
