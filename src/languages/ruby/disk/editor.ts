/**
 * Implements the calls that change files, with the checks that POSIX makes. Each only records its
 * change in the view.
 */
import { unlessMissing } from "../../../base/missing.ts";
import type { Location } from "../../../base/source_text.ts";
import { granted } from "../../../files/os.ts";
import { Draft } from "./draft.ts";
import { fail } from "./errors.ts";
import { diskFile, draftFile, type OpenFile } from "./handles.ts";
import { type Change, type Info, native, type View } from "./view.ts";

interface OpenOptions {
  readonly follow: boolean;
  readonly reads: boolean;
  readonly create: boolean;
  readonly exclusive: boolean;
  readonly truncate: boolean;
}

/** Deno has not granted this access. */
export class Denied extends Error {
  constructor(readonly access: string, readonly path: string) {
    super(`Requires ${access} access to "${path}"`);
  }
}

export class Editor {
  constructor(readonly view: View, readonly where: () => Location | undefined) {}

  open(given: string, { follow, reads, create, exclusive, truncate }: OpenOptions): OpenFile {
    const path = this.view.resolve(given, follow && !exclusive);
    const visible = this.view.changes.has(path) || granted("read", native(path));
    const info = visible ? this.view.look(path) : undefined;
    if (info && create && exclusive) fail("EEXIST");
    if (info?.isSymlink) fail("ELOOP");
    if (info?.isDirectory || given.endsWith("/")) fail("EISDIR");
    if (visible && !info && !create) fail("ENOENT");
    // Two kinds of file are written directly: a device, which has no content to keep in a draft,
    // and a file that may not be read, whose content cannot be copied into one.
    if (info ? !info.isFile : !visible && !truncate && this.view.onDisk) {
      const options = { read: reads, write: true, append: !!info, create, createNew: exclusive };
      return diskFile(Deno.openSync(native(given), options));
    }
    if (this.view.onDisk && !this.view.changes.has(path)) {
      // The file is opened only so that Deno or the system can refuse the write now.
      unlessMissing(() => Deno.openSync(native(path), { write: true }))?.close();
    }
    let draft = this.view.changes.get(path)?.draft;
    if (!draft && info && !truncate) draft = this.#draft(path, info);
    if (!draft) this.#set(path, { draft: draft = new Draft(undefined, permissions(info)) });
    if (truncate) draft.resize(0);
    return draftFile(draft);
  }

  makeFolder(given: string): void {
    this.#set(this.#vacantPath(given), { folder: {} });
  }

  symlink(link: string, given: string): void {
    this.#set(this.#vacantPath(given), { link: link || fail("ENOENT") });
  }

  link(from: string, follow: boolean, to: string): void {
    const [path, info] = this.#existing(from, follow);
    const target = this.#vacantPath(to);
    if (info.isDirectory) fail("EPERM");
    if (info.isSymlink) this.#set(target, { link: this.view.target(path) });
    else this.#set(target, { draft: this.#draft(path, info) });
  }

  remove(given: string, folder: boolean): void {
    const [path, info] = this.#existing(given, false);
    if (!info.isDirectory === folder) fail(folder ? "ENOTDIR" : "EISDIR");
    if (folder && this.view.list(path).size > 0) fail("ENOTEMPTY");
    this.#set(path, {});
  }

  rename(from: string, to: string): void {
    const [path, info] = this.#existing(from, false);
    const target = this.view.resolve(to, false);
    if (target === path) return;
    if (target.startsWith(`${path}/`)) fail("EINVAL");
    const old = this.view.look(target);
    if (old && !old.isDirectory !== !info.isDirectory) fail(old.isDirectory ? "EISDIR" : "ENOTDIR");
    if (old?.isDirectory && this.view.list(target).size > 0) fail("ENOTEMPTY");
    this.#requirePermission(path);
    this.#move(path, info, target);
  }

  setTimes(given: string, follow: boolean, times: { atime?: Date; mtime?: Date }): void {
    const [path, info] = this.#existing(given, follow);
    if (info.isDirectory) return this.#changeFolder(path, times);
    if (!info.isFile) return;
    const draft = this.#draft(path, info);
    Object.assign(draft, times, { setsTimes: true }).version++;
  }

  /** Sets the mode of an open draft, or of what is at a path. */
  setMode(file: Draft | string, mode: number): void {
    if (typeof file === "string") {
      const [path, info] = this.#existing(file, true);
      if (info.isDirectory) return this.#changeFolder(path, { mode });
      if (!info.isFile) return;
      file = this.#draft(path, info);
    }
    Object.assign(file, { mode, setsMode: true }).version++;
  }

  #changeFolder(path: string, to: Change["folder"]): void {
    this.#set(path, { folder: { ...this.view.changes.get(path)?.folder, ...to } });
  }

  #move(path: string, info: Info, target: string): void {
    if (info.isDirectory) {
      this.#set(target, { folder: { mode: permissions(info) } });
      for (const name of this.view.list(path).keys()) {
        this.#move(`${path}/${name}`, this.view.look(`${path}/${name}`)!, `${target}/${name}`);
      }
    } else if (info.isSymlink) this.#set(target, { link: this.view.target(path) });
    else {
      const draft = this.#draft(path, info);
      // A file that is written and then renamed into place gets the usual mode of an output.
      draft.setsMode ||= this.view.changes.get(path)!.stored !== undefined;
      this.#set(target, { draft });
    }
    this.#set(path, {});
  }

  /** Returns the draft of a file. A new draft counts as stored until something changes it. */
  #draft(path: string, info: Info): Draft {
    const known = this.view.changes.get(path)?.draft;
    if (known) return known;
    if (!info.isFile) fail("EPERM");
    const draft = this.view.draftAt(path) ??
      new Draft(Deno.readFileSync(native(path)), permissions(info));
    const { atime, mtime } = info;
    if (atime && mtime) Object.assign(draft, { atime, mtime, setsTimes: true });
    this.#set(path, { draft, stored: draft.version });
    return draft;
  }

  #existing(given: string, follow: boolean): [path: string, info: Info] {
    const path = this.view.resolve(given, follow);
    return [path, this.view.look(path) ?? fail("ENOENT")];
  }

  #vacantPath(given: string): string {
    const path = this.view.resolve(given, false);
    this.#requirePermission(path);
    const visible = this.view.changes.has(path) || granted("read", native(path));
    return visible && this.view.look(path) ? fail("EEXIST") : path;
  }

  #requirePermission(path: string): void {
    if (this.view.onDisk && !granted("write", native(path))) {
      throw new Denied("write", native(path));
    }
  }

  #set(path: string, change: Change): void {
    this.#requirePermission(path);
    const old = this.view.changes.get(path)?.draft;
    if (old) old.links--;
    if (change.draft) change.draft.links++;
    this.view.changes.set(path, { ...change, location: this.where() });
  }
}

function permissions(info: Info | undefined): number | undefined {
  return typeof info?.mode === "number" ? info.mode & 0o7777 : undefined;
}
