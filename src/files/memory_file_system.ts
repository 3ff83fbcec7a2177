/** A file system that keeps all its files in memory. */
import { copy } from "../base/bytes.ts";
import {
  bytesReader,
  collectingWriter,
  entriesAmong,
  type FileReader,
  type FileSystem,
  type FileWriter,
  type FolderEntry,
} from "./file_system.ts";
import { paths } from "./paths.ts";
import { UTF8 } from "./unicode.ts";

/**
 * Files in memory, for tests and for programs without a disk. The working folder is `/`.
 *
 * @example
 * ```ts
 * import { Expander, MemoryFileSystem } from "@mucgly/cli";
 * import assert from "node:assert/strict";
 *
 * const fileSystem = new MemoryFileSystem({ "a.rx.c": "-<:include n.h>-;", "n.h": "-<.6 * 7>-" });
 * await new Expander({ fileSystem }).expandFile("a.rx.c", { output: "out/a.c" });
 * assert.equal(fileSystem.readText("out/a.c"), "42;");
 * ```
 */
export class MemoryFileSystem implements FileSystem {
  readonly #files = new Map<string, Uint8Array>();

  /** Starts with `files`, by path. Text is stored as UTF-8. */
  constructor(files: Record<string, string | Uint8Array> = {}) {
    for (const [path, content] of Object.entries(files)) this.write(path, content);
  }

  /** Adds or replaces a file. */
  write(path: string, content: string | Uint8Array): void {
    const bytes = typeof content === "string" ? UTF8.encode(content) : content;
    this.#files.set(this.realPath(path), copy(bytes));
  }

  /** A file's bytes, if it exists. */
  read(path: string): Uint8Array | undefined {
    return this.#files.get(this.realPath(path));
  }

  /** A file's content as UTF-8, if it exists. */
  readText(path: string): string | undefined {
    const bytes = this.read(path);
    return bytes && UTF8.decode(bytes);
  }

  /** See {@link FileSystem.open}. */
  open(path: string): FileReader | undefined {
    const bytes = this.read(path);
    return bytes && bytesReader(bytes);
  }

  /** See {@link FileSystem.create}. */
  create(path: string): FileWriter {
    return collectingWriter((bytes) => this.#files.set(this.realPath(path), bytes));
  }

  /** See {@link FileSystem.realPath}. */
  realPath(path: string): string {
    const names: string[] = [];
    for (const name of paths.names(path)) {
      if (name === "..") names.pop();
      else names.push(name);
    }
    return "/" + names.join("/");
  }

  /** See {@link FileSystem.readFolder}. A folder exists while it holds a file. */
  readFolder(path: string): FolderEntry[] | undefined {
    const entries = entriesAmong(this.#files.keys(), this.realPath(path));
    return entries.length > 0 ? entries : undefined;
  }
}
