/**
 * Shows the files as Ruby sees them: the disk, overlaid with the changes that Ruby has made and
 * that are not yet stored.
 */
import { unlessMissing } from "../../../base/missing.ts";
import type { Location } from "../../../base/source_text.ts";
import { type FileSystem, readAll } from "../../../files/file_system.ts";
import { granted, quietly } from "../../../files/os.ts";
import { paths } from "../../../files/paths.ts";
import { Draft } from "./draft.ts";
import { fail } from "./errors.ts";

export type Info = Partial<Deno.FileInfo>;

/** What a path is to become. A change with no `draft`, `folder` or `link` removes the path. */
export interface Change {
  readonly draft?: Draft;
  readonly folder?: { mode?: number; atime?: Date; mtime?: Date };
  readonly link?: string;
  /** The version of `draft` that has already been stored at this path. */
  stored?: number;
  /** The place of the macro that made the change. */
  readonly location?: Location;
}

const MAX_LINKS = 40;

/**
 * Matches the paths of descriptors that are already open. Such a path may lead to a regular file,
 * which must not be replaced.
 */
const DESCRIPTOR = /^\/(?:dev\/(?:std(?:in|out|err)|fd\/\d+)|proc\/self\/fd\/\d+)$/;

/** The device number of drafts. It is above any real one, so no draft passes for a disk file. */
const DRAFTS_DEVICE = 2 ** 47;

export function infoOf({ content, mode, atime, mtime, ino, links }: Draft): Info {
  const size = content.length;
  return {
    isFile: true,
    size,
    mode,
    atime,
    mtime,
    ctime: mtime,
    dev: DRAFTS_DEVICE,
    ino,
    nlink: links,
  };
}

/** Ruby knows only POSIX paths, so on Windows it has `/C:/x` for `C:/x`. */
export function native(path: string): string {
  return paths.windows ? path.replace(/^.*\/(?=[a-z]:)/i, "") : path;
}

/** The reverse of {@link native}, for an absolute path. */
export function posix(path: string): string {
  return paths.slashed(path).replace(/^(?!\/)/, "/");
}

export class View {
  /**
   * The changes by real path. A change to a folder does not affect the paths below it, each of
   * which has its own change.
   */
  readonly changes: Map<string, Change> = new Map();

  /**
   * `onDisk` says that `files` is the disk itself. Otherwise what is written to `files` never
   * reaches the disk, and has to be read back from `files`.
   */
  constructor(readonly files: FileSystem, readonly folder: string, readonly onDisk: boolean) {}

  /** Whether the view is the same as the disk. */
  get isPlain(): boolean {
    return this.onDisk && this.changes.size === 0;
  }

  /** Spells a real path as Mucgly's file system and messages do. */
  nameOf(path: string): string {
    const prefix = this.folder.replace(/\/?$/, "/");
    return path.startsWith(prefix) ? path.slice(prefix.length) : native(path);
  }

  /**
   * Returns the real path. Its last name need not exist. If that name is a link, it is followed
   * only with `follow`.
   */
  resolve(path: string, follow: boolean): string {
    if (DESCRIPTOR.test(path)) return path;
    const names = path.split("/");
    let [real, links] = ["", 0];
    for (let name; (name = names.shift()) !== undefined;) {
      if (name === "..") real = real.slice(0, Math.max(0, real.lastIndexOf("/")));
      if (name === "" || name === "." || name === "..") continue;
      const next = `${real}/${name}`;
      // Deno may have no permission to look at the folders above what it may reach.
      const info = this.changes.has(next) || granted("read", native(next))
        ? this.look(next)
        : { isDirectory: true };
      if (info?.isSymlink && (follow || names.length > 0)) {
        if (++links > MAX_LINKS) fail("ELOOP");
        const target = this.target(next);
        if (paths.root(target) !== "") real = "";
        names.unshift(...paths.slashed(target).split("/"));
        continue;
      }
      if (!info && names.some((name) => name !== "")) fail("ENOENT");
      if (info && !info.isDirectory && names.length > 0) fail("ENOTDIR");
      real = next;
    }
    return real || "/";
  }

  /** Describes what is at a real path, without following a link. */
  look(path: string): Info | undefined {
    if (DESCRIPTOR.test(path)) return { mode: 0o666 };
    const change = this.changes.get(path);
    if (!change) return this.#beneath(path);
    const { draft, folder, link } = change;
    if (draft) return infoOf(draft);
    if (link !== undefined) return { isSymlink: true, size: link.length, mode: 0o777 };
    if (!folder) return;
    const old = quietly(() => Deno.lstatSync(native(path)));
    const made = { isDirectory: true, mode: 0o755, mtime: new Date(), ino: hash(path) };
    return { ...old?.isDirectory ? old : { ...made, dev: DRAFTS_DEVICE + 1 }, ...folder };
  }

  target(path: string): string {
    const change = this.changes.get(path);
    if (!change) return Deno.readLinkSync(native(path));
    return change.link ?? fail(change.draft || change.folder ? "EINVAL" : "ENOENT");
  }

  /** Returns the draft of a file, or `undefined` if the file can be read from the disk. */
  draftAt(path: string): Draft | undefined {
    const change = this.changes.get(path);
    if (change || this.onDisk) return change?.draft;
    const reader = quietly(() => this.files.open(this.nameOf(path)));
    return reader && new Draft(readAll(reader), reader.mode);
  }

  list(path: string): Map<string, Info> {
    const entries = new Map<string, Info>();
    const read = () => [...Deno.readDirSync(native(path))];
    for (const entry of (this.isPlain ? read() : unlessMissing(read)) ?? []) {
      entries.set(entry.name, entry);
    }
    for (const { name, isFolder } of this.#listed(path) ?? []) {
      if (!entries.has(name)) entries.set(name, { isDirectory: isFolder, isFile: !isFolder });
    }
    const prefix = path.replace(/\/?$/, "/");
    for (const [changed, { draft, folder, link }] of this.changes) {
      if (!changed.startsWith(prefix) || changed.includes("/", prefix.length)) continue;
      const name = changed.slice(prefix.length);
      const kind = { isFile: !!draft, isDirectory: !!folder, isSymlink: link !== undefined };
      if (draft || folder || kind.isSymlink) entries.set(name, kind);
      else entries.delete(name);
    }
    return entries;
  }

  #beneath(path: string): Info | undefined {
    const info = unlessMissing(() => Deno.lstatSync(native(path)));
    if (this.onDisk || info && !info.isFile) return info;
    const draft = this.draftAt(path);
    if (draft) return { ...infoOf(draft), ino: hash(path), ...info, size: draft.content.length };
    return info ?? (this.#listed(path) && { isDirectory: true, mode: 0o755 });
  }

  #listed(path: string): ReturnType<NonNullable<FileSystem["readFolder"]>> {
    if (this.onDisk) return;
    return quietly(() => this.files.readFolder?.(path === this.folder ? "." : this.nameOf(path)));
  }
}

/** Makes up an inode number for a file or folder that is not on the disk. */
function hash(path: string): number {
  return [...path].reduce((sum, character) => (sum * 31 + character.charCodeAt(0)) % 2 ** 40, 1);
}
