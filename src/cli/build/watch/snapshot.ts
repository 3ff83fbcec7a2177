/**
 * Records the state of the files that a watched build has used, and finds what has changed since.
 */
import { DiskFileSystem } from "../../../files/disk_file_system.ts";
import {
  type CreateOptions,
  type FileReader,
  type FileSystem,
  type FileWriter,
  type FolderEntry,
  WrappedFileSystem,
} from "../../../files/file_system.ts";
import { fingerprint, granted, quietly } from "../../../files/os.ts";
import { paths } from "../../../files/paths.ts";

/**
 * One access of a build to a file or folder. It is reported at once, because the build may never
 * end.
 */
export type FileUse =
  | { kind: "read" | "written"; path: string; state: string }
  | { kind: "listed"; path: string; names: string[] };

const disk = new DiskFileSystem();

/** Passes each use of a file or folder to `send`. */
export class ObservingFileSystem extends WrappedFileSystem {
  readonly #read = new Set<string>();

  constructor(inner: FileSystem, readonly send: (use: FileUse) => void) {
    super(inner);
  }

  override open(path: string): FileReader | undefined {
    if (!this.#read.has(path)) this.send({ kind: "read", path, state: fingerprint(path) });
    this.#read.add(path);
    return super.open(path);
  }

  override create(path: string, options?: CreateOptions): FileWriter {
    const writer = super.create(path, options);
    return {
      write: (bytes) => writer.write(bytes),
      commit: () => {
        writer.commit();
        this.send({ kind: "written", path, state: fingerprint(path) });
      },
      discard: () => writer.discard(),
    };
  }

  override readFolder(path: string): FolderEntry[] | undefined {
    let entries;
    try {
      return entries = super.readFolder(path);
    } finally {
      this.send({ kind: "listed", path, names: namesOf(entries) });
    }
  }
}

/** The state in which one build found or left each file and folder that it used. */
export class Snapshot {
  /** The state in which each file was first read. */
  readonly #read = new Map<string, { real: string; state: string }>();
  readonly #listed = new Map<string, Set<string>>();
  /** The state in which the build has left each of its outputs, by real path. */
  readonly #written = new Map<string, string>();
  /**
   * The outputs and the folders above them. The build has made these itself, so finding one in a
   * listed folder is not a change.
   */
  readonly #made = new Set<string>();

  add(use: FileUse): void {
    const { path } = use;
    if (!granted("read", path)) return;
    if (use.kind === "listed") {
      if (!this.#listed.has(path)) this.#listed.set(path, new Set(use.names));
    } else if (use.kind === "read") {
      if (!this.#read.has(path)) this.#read.set(path, { real: realPath(path), state: use.state });
    } else {
      this.#written.set(realPath(path), use.state);
      for (const made of paths.lineage(realPath(path))) this.#made.add(made);
    }
  }

  /**
   * Returns a text for each file that differs from what the build saw. Two calls return the same
   * list unless a file changes between them.
   */
  changes(): string[] {
    const changes: string[] = [];
    for (const [path, { real, state }] of this.#read) {
      const now = fingerprint(path);
      if (now !== (this.#written.get(real) ?? state)) changes.push(path + now);
    }
    for (const [folder, names] of this.#listed) {
      const now = new Set(namesOf(quietly(() => disk.readFolder(folder))));
      for (const name of now.symmetricDifference(names)) {
        const path = paths.join(folder, name);
        if (!this.#made.has(paths.comparable(realPath(path)))) changes.push(path);
      }
    }
    return changes;
  }
}

function namesOf(entries: readonly FolderEntry[] = []): string[] {
  return entries.map(({ name }) => name).filter((name) => !/^\.mucgly-\w+\.tmp$/.test(name));
}

function realPath(path: string): string {
  return quietly(() => disk.realPath(path)) ?? path;
}
