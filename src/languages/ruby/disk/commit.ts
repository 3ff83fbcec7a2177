/**
 * Stores or discards Ruby's changes to files. Until then, lets Mucgly's own reads see those
 * changes.
 */
import { Fault } from "../../../base/fault.ts";
import { unlessMissing } from "../../../base/missing.ts";
import {
  bytesReader,
  type CreateOptions,
  type FileReader,
  type FileSystem,
  type FileWriter,
  type FolderEntry,
  WrappedFileSystem,
  writeWhole,
} from "../../../files/file_system.ts";
import { attempt, quietly, tryStat } from "../../../files/os.ts";
import { paths } from "../../../files/paths.ts";
import type { Draft } from "./draft.ts";
import { type Change, native, posix, type View } from "./view.ts";

/**
 * Stores the changes. Files are written through Mucgly's file system, which cannot remove a path or
 * make a link or an empty folder. Those changes are made only if that file system is the disk.
 * Otherwise `omit` is told of each removal and link.
 */
export function commit(view: View, omit: (what: string) => void): void {
  const changes = [...view.changes];
  const each = (list: typeof changes, action: (path: string, change: Change) => void) => {
    for (const [path, change] of list) {
      try {
        attempt("write", view.nameOf(path), () => action(path, change));
      } catch (error) {
        if (!(error instanceof Fault)) throw error;
        throw new Fault(error.message, { ...error, cause: error.cause, location: change.location });
      }
    }
  };
  const stores = changes.filter(([, { draft }]) => draft);
  const deepestFirst = changes.toSorted(([a], [b]) => b.length - a.length);
  const olds = new Map(
    changes.map(([path]) => [path, quietly(() => Deno.lstatSync(native(path)))]),
  );
  const isRemoval = ([path, { draft, folder, link }]: [string, Change]) =>
    olds.get(path) !== undefined && !draft && !folder && link === undefined;
  const copies = new Map<Draft, string>();
  for (const [path, { draft, stored }] of stores) {
    if (stored === draft!.version) copies.set(draft!, path);
  }

  if (!view.onDisk) {
    each(stores, (path, change) => store(view, path, change, new Map()));
    each(changes.filter(([, { stored }]) => stored === undefined), (path, change) => {
      const { link } = change;
      change.stored = 0;
      if (isRemoval([path, change])) omit(`remove "${view.nameOf(path)}"`);
      if (link !== undefined && quietly(() => Deno.readLinkSync(native(path))) !== link) {
        omit(`make the link "${view.nameOf(path)}"`);
      }
    });
    return forget(view, ({ draft }) => !draft || draft.handles > 0);
  }

  // Only the paths that are in the way are removed first, so that a failed write loses no other
  // file.
  const replaced = changes.filter(([path, { draft, folder, link }]) => {
    const old = olds.get(path);
    return old && (draft ? !old.isFile : folder ? !old.isDirectory : link !== undefined);
  }).map(([path]) => path);
  const inWay = ([path]: [string, Change]) => replaced.some((above) => paths.within(above, path));
  const remove = (path: string) => unlessMissing(() => Deno.removeSync(native(path)));
  each(deepestFirst.filter(inWay), remove);
  each(changes, (path, { folder }) => {
    if (folder && !tryStat(native(path))) Deno.mkdirSync(native(path), { recursive: true });
  });
  each(stores, (path, change) => store(view, path, change, copies));
  each(changes, (path, { link }) => link !== undefined && Deno.symlinkSync(link, native(path)));
  each(deepestFirst.filter((change) => isRemoval(change) && !inWay(change)), remove);
  each(deepestFirst, (path, { folder: { mode, atime, mtime } = {} }) => {
    if (mode !== undefined && !paths.windows) Deno.chmodSync(native(path), mode);
    if (atime || mtime) Deno.utimeSync(native(path), atime ?? new Date(), mtime ?? new Date());
  });
  forget(view, ({ draft }) => draft !== undefined && draft.handles > 0);
}

/**
 * Discards all changes. A draft that was stored earlier and is still open is kept, because Ruby may
 * write to it again.
 */
export function discard(view: View): void {
  forget(view, ({ draft, stored }) => stored !== undefined && (!draft || draft.handles > 0));
  for (const change of view.changes.values()) change.stored = change.draft?.version ?? 0;
}

function forget(view: View, keeps: (change: Change) => boolean): void {
  for (const [path, change] of view.changes) if (!keeps(change)) view.changes.delete(path);
}

/**
 * Writes a draft to `path`. `copies` maps each draft to a path that already holds it. A further
 * path of the same draft becomes a hard link to that one.
 */
function store(view: View, path: string, change: Change, copies: Map<Draft, string>): void {
  const draft = change.draft!;
  if (change.stored === draft.version) return;
  const copy = copies.get(draft);
  if (copy === undefined) {
    const options = draft.setsMode ? { mode: draft.mode, forceMode: true } : undefined;
    writeWhole(view.files.create(view.nameOf(path), options), draft.content);
    if (draft.setsTimes && view.onDisk) {
      unlessMissing(() => Deno.utimeSync(native(path), draft.atime, draft.mtime));
    }
    copies.set(draft, path);
  } else {
    unlessMissing(() => Deno.removeSync(native(path)));
    Deno.linkSync(native(copy), native(path));
  }
  change.stored = draft.version;
}

/** Mucgly's file system, overlaid with the changes that Ruby has made. */
export class ChangedFileSystem extends WrappedFileSystem {
  constructor(inner: FileSystem, readonly view: View) {
    super(inner);
  }

  override open(path: string): FileReader | undefined {
    const real = this.#changed(path);
    if (real === undefined) return super.open(path);
    const draft = this.view.changes.get(real)?.draft;
    if (draft) return bytesReader(draft.content.slice(), draft.mode);
    return this.view.look(real) && super.open(this.view.nameOf(real));
  }

  /** If Ruby and Mucgly both write a file, the later write wins. */
  override create(path: string, options?: CreateOptions): FileWriter {
    const { changes } = this.view;
    const writer = super.create(path, options);
    return {
      write: (bytes) => writer.write(bytes),
      discard: () => writer.discard(),
      commit: () => {
        writer.commit();
        if (changes.size === 0) return;
        const real = posix(this.inner.realPath(path));
        const own = this.#changed(path) ?? real;
        for (const above of paths.lineage(own)) {
          if (above === own || !changes.get(above)?.folder) changes.delete(above);
        }
      },
    };
  }

  override readFolder(path: string): FolderEntry[] | undefined {
    const real = this.#resolved(path);
    const beneath = super.readFolder(path);
    if (real === undefined || !beneath && !this.view.changes.get(real)?.folder) return beneath;
    const changed = (name: string) => this.view.changes.has(`${real}/${name}`);
    const made = [...this.view.list(real)].filter(([name]) => changed(name))
      .map(([name, info]) => ({ name, isFolder: !!info.isDirectory, isLink: info.isSymlink }));
    return [...beneath?.filter(({ name }) => !changed(name)) ?? [], ...made];
  }

  #absolute(path: string): string {
    return posix(paths.join(native(this.view.folder), path));
  }

  #resolved(path: string, follow: boolean = true): string | undefined {
    if (this.view.changes.size === 0) return;
    return quietly(() => this.view.resolve(this.#absolute(path), follow));
  }

  /** Returns the real path of a file, if one of the held changes affects that file. */
  #changed(path: string): string | undefined {
    const [real, own] = [this.#resolved(path), this.#resolved(path, false)];
    const { changes } = this.view;
    return real !== undefined && (changes.has(real) || changes.has(own!)) ? real : undefined;
  }
}
