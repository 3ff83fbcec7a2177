/**
 * Finds and removes the files that a manifest lists and a run no longer makes. It must never remove
 * a file that Mucgly did not write, or one that was edited since.
 */
import { createHash } from "node:crypto";
import { unlessMissing } from "../../base/missing.ts";
import { type FileSystem, readFolder } from "../../files/file_system.ts";
import { attempt, quietly } from "../../files/os.ts";
import { caseKey } from "../../files/path_set.ts";
import { paths } from "../../files/paths.ts";
import type { Entries } from "./manifest_format.ts";

/** A file that the manifest lists and that still exists, although the run did not make it. */
export interface Leftover {
  /** The file's name in the manifest. `hash` is the hash that is listed beside it. */
  readonly name: string;
  readonly hash: string;
  readonly path: string;
  /** Why the file may not be removed, or `undefined` if it may. */
  readonly kept: { reason: string; hint: string } | undefined;
}

export interface RemovalRules {
  /** Whether files that were edited are removed too. */
  readonly force: boolean;
  /** The real paths of the files that the build writes or names. */
  readonly inUse: ReadonlySet<string>;
  /** Whether the sandbox, if there is one, lets this file or folder be removed. */
  mayRemove(path: string): boolean;
}

export class Leftovers {
  /**
   * The first error that {@link remove} met. An error does not keep it from removing other files.
   */
  failure: unknown;
  readonly #found: Leftover[] = [];
  /** Outputs whose name has changed only in case, on a file system that ignores case. */
  readonly #respelt: { from: string; to: string }[] = [];
  readonly #realFolder: string;

  /** `folder` is the folder that holds the manifest. */
  constructor(readonly folder: string, readonly disk: FileSystem, readonly rules: RemovalRules) {
    this.#realFolder = disk.realPath(folder);
  }

  /** Returns the files that are `listed` but were not `made`. Nothing is changed on the disk. */
  find(listed: Entries, made: Entries): readonly Leftover[] {
    const spellings = Map.groupBy(made.keys(), caseKey);
    for (const [name, hash] of listed) {
      const path = this.#path(name);
      if (made.has(name) || !attempt("read", path, () => infoOf(path))) continue;
      const twin = spellings.get(caseKey(name))?.find((other) => this.#isSameFile(name, other));
      if (twin !== undefined) this.#respelt.push({ from: path, to: this.#path(twin) });
      else if (!this.rules.inUse.has(this.disk.realPath(path))) {
        this.#found.push({ name, hash, path, kept: this.#whyKept(name, hash) });
      }
    }
    return this.#found;
  }

  /** Removes the files that {@link find} has found, where that is safe. Returns those that stay. */
  remove(): Leftover[] {
    for (const { from, to } of this.#respelt) quietly(() => Deno.renameSync(from, to));
    return this.#found.filter(({ name, hash, path, kept }) => {
      try {
        // The file may have been edited since it was found.
        if (kept || this.#whyKept(name, hash)) return true;
        attempt("write", path, () => unlessMissing(() => Deno.removeSync(path)), "remove");
        this.#removeEmptyFolders(paths.dirname(name));
        return false;
      } catch (error) {
        this.failure ??= error;
        return true;
      }
    });
  }

  #whyKept(name: string, hash: string): Leftover["kept"] {
    const path = this.#path(name);
    if (!this.rules.mayRemove(path)) {
      return { reason: "the sandbox may not remove it", hint: `give --allow-write=${path}` };
    }
    const realName = paths.below(this.#realFolder, this.disk.realPath(path));
    if (caseKey(realName ?? "") !== caseKey(name) || !infoOf(path)?.isFile) {
      return { reason: "a symlink or a folder has taken its place", hint: "remove it by hand" };
    }
    if (!this.rules.force && hashOf(this.disk, path) !== hash) {
      return { reason: "it has been edited", hint: "--force removes it" };
    }
  }

  /**
   * Removes the folder `name` and its parents while they are empty, but not the manifest's folder.
   */
  #removeEmptyFolders(name: string): void {
    for (; name !== "."; name = paths.dirname(name)) {
      const path = this.#path(name);
      if (!this.rules.mayRemove(path) || !infoOf(path)?.isDirectory) return;
      if (!quietly(() => Deno.removeSync(path) ?? true)) return;
    }
  }

  /**
   * Whether two spellings name one file. They do if they lead to the same inode, unless the folder
   * lists both, as it does for hard links.
   */
  #isSameFile(old: string, fresh: string): boolean {
    const [one, other] = [infoOf(this.#path(old)), infoOf(this.#path(fresh))];
    if (!one?.isFile || !other?.isFile || one.ino !== other.ino) return false;
    return !(this.#hasExactSpelling(old) && this.#hasExactSpelling(fresh));
  }

  /** Whether the disk stores every part of `name` in exactly this spelling. */
  #hasExactSpelling(name: string): boolean {
    if (name === ".") return true;
    const [folder, own] = [paths.dirname(name), paths.basename(name)];
    const entries = readFolder(this.disk, this.#path(folder)) ?? [];
    return entries.some((entry) => entry.name === own) && this.#hasExactSpelling(folder);
  }

  #path(name: string): string {
    return paths.join(this.folder, name);
  }
}

/**
 * Returns the `lstat` of `path`, or `undefined` if it is missing. Throws if Deno forbids the read.
 */
function infoOf(path: string): Deno.FileInfo | undefined {
  return unlessMissing(() => Deno.lstatSync(path));
}

/** The SHA-256 hash of a file, or `undefined` if there is none. */
export function hashOf(files: FileSystem, path: string): string | undefined {
  const reader = files.open(path);
  if (!reader) return;
  try {
    const hash = createHash("sha256");
    for (let part; (part = reader.read());) hash.update(part);
    return hash.digest("hex");
  } finally {
    reader.close();
  }
}
