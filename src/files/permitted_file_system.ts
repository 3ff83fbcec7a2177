/** Limits reading and writing to lists of files and folders. */
import {
  type CreateOptions,
  type FileReader,
  type FileSystem,
  type FileWriter,
  type FolderEntry,
  Refusal,
  WrappedFileSystem,
} from "./file_system.ts";
import type { Access } from "./os.ts";
import { PathSet } from "./path_set.ts";
import { paths } from "./paths.ts";

/** Which files may be touched. Each entry is a file, or a folder with all that is below it. */
export interface Permissions {
  /** What may be read. Nothing, if left out. */
  read?: readonly string[];
  /** What may be written. Nothing, if left out. */
  write?: readonly string[];
  /** What may not be read, whatever `read` says. */
  denyRead?: readonly string[];
  /** What may not be written, whatever `write` says. */
  denyWrite?: readonly string[];
}

/**
 * Returns the reason for refusing `path`. If a deny list holds the path, `denied` is true and the
 * reason names that setting. Otherwise the reason names the setting that would allow the path.
 */
export type Advice = (access: Access, path: string, denied: boolean) => string;

/**
 * A file system that allows only what its `Permissions` allow. It compares real paths, so a symlink
 * cannot get round the lists.
 */
export class PermittedFileSystem extends WrappedFileSystem {
  readonly #allowed: Record<Access, PathSet>;
  readonly #denied: Record<Access, PathSet>;
  /** The folders above what may be read. */
  readonly #ancestors: PathSet;
  readonly #advice: Advice;

  constructor(inner: FileSystem, permissions: Permissions, advice: Advice) {
    super(inner);
    const real = (list: readonly string[] = []) =>
      new PathSet(inner, list.map((path) => paths.comparable(inner.realPath(path))));
    this.#allowed = { read: real(permissions.read), write: real(permissions.write) };
    this.#denied = { read: real(permissions.denyRead), write: real(permissions.denyWrite) };
    this.#ancestors = new PathSet(
      inner,
      this.#allowed.read.list.flatMap((path) => paths.lineage(path).slice(0, -1)),
    );
    this.#advice = advice;
  }

  override open(path: string): FileReader | undefined {
    this.#check("read", path);
    return super.open(path);
  }

  override create(path: string, options?: CreateOptions): FileWriter {
    this.#check("write", path);
    return super.create(path, options);
  }

  /**
   * Resolves only paths that may be used, so that the target of a forbidden symlink stays secret.
   */
  override realPath(path: string): string {
    const real = super.realPath(path);
    return this.permits("read", real) || this.permits("write", real) ? real : path;
  }

  /** Lists only the entries that may be read, and the folders that lead to such entries. */
  override readFolder(path: string): FolderEntry[] | undefined {
    const real = super.realPath(path);
    if (!this.#shows(real)) return;
    return super.readFolder(path)?.filter(({ name, isLink }) => {
      const entry = paths.join(real, name);
      if (!isLink) return this.#shows(entry);
      return this.permits("read", super.realPath(entry));
    });
  }

  #shows(real: string): boolean {
    return this.permits("read", real) ||
      this.#ancestors.has(paths.comparable(real)) && !this.denies("read", real);
  }

  protected permits(access: Access, real: string): boolean {
    return this.#allowed[access].covers(real) && !this.denies(access, real);
  }

  protected denies(access: Access, real: string): boolean {
    return this.#denied[access].covers(real);
  }

  #check(access: Access, path: string): void {
    const real = super.realPath(path);
    if (this.permits(access, real)) return;
    const denied = this.denies(access, real);
    throw new Refusal(`Cannot ${access} "${path}": ${this.#advice(access, path, denied)}`);
  }
}
