/** Writes a file so that its old content stays whole until the new content is complete. */
import { copy } from "../base/bytes.ts";
import { Fault } from "../base/fault.ts";
import { unlessMissing } from "../base/missing.ts";
import type { FileWriter } from "./file_system.ts";
import { attempt, chunkReader, granted, quietly, writeAll } from "./os.ts";
import { paths } from "./paths.ts";

/** Runs `action` while signals are held off, so that none can interrupt it. */
export type Shield = <T>(action: () => T) => T;

/** The file that an {@link AtomicWriter} creates or replaces. */
export interface Destination {
  /** The path as the user gave it. */
  name: string;
  /**
   * The file's real path, or `undefined` if Deno forbids following the symlinks that may lead
   * there.
   */
  target: string | undefined;
  /** The permission bits that the new file gets. */
  mode: number | undefined;
  /** The file that is being replaced, if it exists and Deno allows reading it. */
  old: Deno.FileInfo | undefined;
  shield: Shield;
}

const MEMORY_LIMIT = 4 * 1024 * 1024;
const COPY_SIZE = 1024 * 1024;

/**
 * Replaces a file in one step, by renaming a finished copy over it.
 *
 * Until then the content is kept in memory, or in a file that has been unlinked. So whatever ends
 * the process, even SIGKILL or a lack of memory, finds no temporary file to leave behind.
 */
export class AtomicWriter implements FileWriter {
  readonly #destination: Destination;
  #parts: Uint8Array[] = [];
  #size = 0;
  /** The unlinked file that holds the content once that has outgrown `MEMORY_LIMIT`. */
  #spill: Deno.FsFile | undefined;
  #maySpill = true;

  constructor(destination: Destination) {
    this.#destination = destination;
  }

  write(bytes: Uint8Array): void {
    this.#size += bytes.length;
    attempt("write", this.#destination.name, () => {
      if (this.#maySpill && this.#size > MEMORY_LIMIT) this.#startSpill();
      if (this.#spill) writeAll(this.#spill, bytes);
      else this.#parts.push(copy(bytes));
    });
  }

  commit(): void {
    const { name, target, shield } = this.#destination;
    try {
      attempt("write", name, () =>
        shield(() => {
          const temporary = target && this.#temporaryIn(paths.dirname(target));
          if (temporary) this.#renameOver(temporary, target);
          else this.#overwrite();
        }));
    } finally {
      this.discard();
    }
  }

  discard(): void {
    quietly(() => this.#spill?.close());
    this.#spill = undefined;
    this.#parts = [];
  }

  /** Moves the content from memory to an unlinked file, if such a file can be made. */
  #startSpill(): void {
    this.#maySpill = false;
    let folder = paths.dirname(this.#destination.target ?? this.#destination.name);
    this.#destination.shield(() => {
      // The output's own folder may not exist yet, so the folders above it are tried too.
      for (; !this.#spill; folder = paths.dirname(folder)) {
        try {
          const temporary = createTemporary(folder);
          if (!temporary) return;
          Deno.removeSync(temporary.path);
          this.#spill = temporary.file;
        } catch (error) {
          if (!(error instanceof Deno.errors.NotFound) || folder === paths.dirname(folder)) {
            throw error;
          }
        }
      }
    });
    if (!this.#spill) return;
    for (const part of this.#parts.splice(0)) writeAll(this.#spill, part);
  }

  /**
   * Creates a temporary file. The folder nearly always exists, so it is made only after a failure.
   */
  #temporaryIn(folder: string): Temporary | undefined {
    const temporary = unlessMissing(() => createTemporary(folder));
    if (temporary) return temporary;
    if (!this.#destination.old) makeFolder(folder, this.#destination);
    return createTemporary(folder);
  }

  #renameOver({ path, file }: Temporary, target: string): void {
    const { mode, old } = this.#destination;
    try {
      try {
        if (mode !== undefined) Deno.chmodSync(path, mode);
        if (old && !paths.windows) quietly(() => Deno.chownSync(path, old.uid, old.gid));
        this.#copyTo(file);
      } finally {
        file.close();
      }
      Deno.renameSync(path, target);
    } catch (error) {
      quietly(() => Deno.removeSync(path));
      throw error;
    }
  }

  /**
   * Writes over the file itself, where no temporary file can be made beside it. The file is first
   * grown to its new size, so that a full disk leaves the old content whole.
   */
  #overwrite(): void {
    const { name, target, mode, old } = this.#destination;
    using file = Deno.openSync(name, { write: true, create: true, mode });
    const oldSize = file.seekSync(0, Deno.SeekMode.End);
    try {
      const zeros = new Uint8Array(COPY_SIZE);
      for (let left = this.#size - oldSize; left > 0; left -= COPY_SIZE) {
        writeAll(file, zeros.subarray(0, left));
      }
    } catch (error) {
      quietly(() => target && !old ? Deno.removeSync(name) : file.truncateSync(oldSize));
      quietly(() => old && file.utimeSync(old.atime!, old.mtime!));
      throw error;
    }
    file.seekSync(0, Deno.SeekMode.Start);
    this.#copyTo(file);
    if (oldSize > this.#size) file.truncateSync(this.#size);
  }

  #copyTo(file: Deno.FsFile): void {
    for (const part of this.#parts) writeAll(file, part);
    if (!this.#spill) return;
    this.#spill.seekSync(0, Deno.SeekMode.Start);
    const reader = chunkReader(this.#destination.name, this.#spill, COPY_SIZE);
    for (let part; (part = reader.read());) writeAll(file, part);
  }
}

/** Makes the folder for a new file, or says why that cannot be done. */
function makeFolder(folder: string, { name, mode }: Destination): void {
  if (granted("write", folder)) {
    try {
      return Deno.mkdirSync(folder, { recursive: true });
    } catch (cause) {
      const { AlreadyExists, NotADirectory } = Deno.errors;
      if (!(cause instanceof AlreadyExists || cause instanceof NotADirectory)) throw cause;
      throw new Fault(`Cannot write "${name}": a file is in the place of its folder`, { cause });
    }
  }
  // Deno may grant access to the file alone. That is enough if the folder exists, and only opening
  // the file can tell whether it does.
  using file = unlessMissing(() => Deno.openSync(name, { write: true, create: true, mode }));
  if (file) return;
  throw new Fault(`Cannot write "${name}": Deno does not allow making its folder`, {
    hint: `give Deno the flag --allow-write=${paths.dirname(name)}`,
  });
}

interface Temporary {
  path: string;
  file: Deno.FsFile;
}

/** Creates a temporary file in `folder`, unless Deno or the system forbids one there. */
function createTemporary(folder: string): Temporary | undefined {
  const path = paths.join(folder, `.mucgly-${Math.random().toString(36).slice(2)}.tmp`);
  // Deno needs permission to read a file in order to rename it.
  if (!granted("write", path) || !granted("read", path)) return;
  try {
    return { path, file: Deno.openSync(path, { createNew: true, write: true, read: true }) };
  } catch (error) {
    if (!(error instanceof Deno.errors.PermissionDenied)) throw error;
  }
}
