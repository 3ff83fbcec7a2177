/** The files as Ruby sees them: the disk, under the changes that it has made and that are held. */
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
  /** The version of `draft` that the path has already. */
  stored?: number;
  /** The place of the macro that made the change. */
  readonly location?: Location;
}

const MAX_LINKS = 40;

/** Names for a descriptor that is already open. It may lead to a file, which is not ours to swap. */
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
  /** By real path. A folder here hides nothing: what is to go below it has a change of its own. */
  readonly changes: Map<string, Change> = new Map();

  /** Unless `onDisk`, what is written to `files` does not reach the disk, and so is read from it. */
  constructor(readonly files: FileSystem, readonly folder: string, readonly onDisk: boolean) {}

  /** Whether the view is the same as the disk. */
  get isPlain(): boolean {
    return this.onDisk && this.changes.size === 0;
  }

  /** What Mucgly's files and messages call a real path. */
  nameOf(path: string): string {
    const prefix = this.folder.replace(/\/?$/, "/");
    return path.startsWith(prefix) ? path.slice(prefix.length) : native(path);
  }

  /** The real path. The last name need not exist, and is followed only with `follow`. */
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

  /** What is at a real path. */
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

  /** A file as a draft, if the disk does not have it as it is. */
  held(path: string): Draft | undefined {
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
    const draft = this.held(path);
    if (draft) return { ...infoOf(draft), ino: hash(path), ...info, size: draft.content.length };
    return info ?? (this.#listed(path) && { isDirectory: true, mode: 0o755 });
  }

  #listed(path: string): ReturnType<NonNullable<FileSystem["readFolder"]>> {
    if (this.onDisk) return;
    return quietly(() => this.files.readFolder?.(path === this.folder ? "." : this.nameOf(path)));
  }
}

/** A number to stand for the inode of what has none yet. */
function hash(path: string): number {
  return [...path].reduce((sum, character) => (sum * 31 + character.charCodeAt(0)) % 2 ** 40, 1);
}
