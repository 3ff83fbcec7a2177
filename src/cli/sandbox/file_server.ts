/** Serves the file requests of the confined process, within the supervisor. */
import { concat, copy, NO_BYTES } from "../../base/bytes.ts";
import { Fault, messageOf } from "../../base/fault.ts";
import {
  type FileReader,
  type FileSystem,
  type FileWriter,
  readFolder,
} from "../../files/file_system.ts";
import { lookingOnce } from "../../files/look_up.ts";
import { FAILURES, type Packet, PIECE_SIZE, type Reply } from "./protocol.ts";

const MAX_OPEN_FILES = 1024;

/**
 * Answers a confined process's requests for files. Every part of a request is checked before use.
 */
export class FileServer {
  readonly #readers = new Map<unknown, FileReader>();
  readonly #writers = new Map<unknown, FileWriter>();
  #handles = 0;

  /** Without `stdin`, the real standard input is read. */
  constructor(readonly files: FileSystem, readonly stdin?: FileReader) {}

  async answer({ head, body }: Packet<unknown>): Promise<Packet<Reply>> {
    try {
      const request = Object(head);
      if (request.call === "stdin") {
        return this.stdin ? readPiece(this.stdin) : await readStandardInput();
      }
      if (request.call === "read") return readPiece(openFile(this.#readers, request.handle));
      return { head: { value: this.#perform(request, body) }, body: NO_BYTES };
    } catch (error) {
      return failureReply(error);
    }
  }

  /** Closes what is still open. Outputs that were not committed stay as they were. */
  close(): void {
    for (const reader of this.#readers.values()) reader.close();
    for (const writer of this.#writers.values()) writer.discard();
    this.#readers.clear();
    this.#writers.clear();
  }

  #perform(
    { call, path, handle, mode, isItem }: Record<string, unknown>,
    body: Uint8Array,
  ): unknown {
    const { files } = this;
    switch (call) {
      case "realPath":
        return files.realPath(checkedPath(path));
      case "readFolder":
        return readFolder(files, checkedPath(path));
      case "open": {
        const handle = this.#newHandle();
        const reader = files.open(checkedPath(path));
        if (reader) this.#readers.set(handle, reader);
        return reader && { handle, mode: reader.mode };
      }
      case "close":
        return takeOpenFile(this.#readers, handle).close();
      case "create": {
        const handle = this.#newHandle();
        const bits = typeof mode === "number" ? mode & 0o777 : undefined;
        const options = { mode: bits, isItem: isItem === true };
        this.#writers.set(handle, lookingOnce(() => files.create(checkedPath(path), options)));
        return handle;
      }
      case "write":
        return openFile(this.#writers, handle).write(body);
      case "commit":
        openFile(this.#writers, handle).commit();
        return void this.#writers.delete(handle);
      case "discard":
        return takeOpenFile(this.#writers, handle).discard();
    }
    throw new Fault("The sandbox knows no such request");
  }

  #newHandle(): number {
    if (this.#readers.size + this.#writers.size < MAX_OPEN_FILES) return ++this.#handles;
    throw new Fault(`More than ${MAX_OPEN_FILES} files are open in the sandbox`);
  }
}

function checkedPath(path: unknown): string {
  if (typeof path === "string" && path !== "") return path;
  throw new Fault("A path is needed");
}

function openFile<T>(open: Map<unknown, T>, handle: unknown): T {
  const file = open.get(handle);
  if (file) return file;
  throw new Fault("No such file is open");
}

function takeOpenFile<T>(open: Map<unknown, T>, handle: unknown): T {
  const file = openFile(open, handle);
  open.delete(handle);
  return file;
}

/**
 * Reads the next piece of a file, and makes a reply whose value is true at the file's end. A
 * regular file is sent in large pieces, and a stream as its bytes arrive.
 */
function readPiece(reader: FileReader): Packet<Reply> {
  const parts: Uint8Array[] = [];
  for (let size = 0; size < (reader.mode === undefined ? 1 : PIECE_SIZE);) {
    const chunk = reader.read();
    if (!chunk) return { head: { value: true }, body: concat(parts) };
    parts.push(copy(chunk));
    size += chunk.length;
  }
  return { head: { value: false }, body: concat(parts) };
}

async function readStandardInput(): Promise<Packet<Reply>> {
  const buffer = new Uint8Array(PIECE_SIZE / 4);
  const size = await Deno.stdin.read(buffer);
  return { head: { value: size === null }, body: buffer.subarray(0, size ?? 0) };
}

export function failureReply(error: unknown): Packet<Reply> {
  const kinds = Object.keys(FAILURES) as (keyof typeof FAILURES)[];
  const kind = kinds.find((kind) => error instanceof FAILURES[kind]) ?? "other";
  const hint = error instanceof Fault ? error.hint : undefined;
  return { head: { failure: { kind, message: messageOf(error), hint } }, body: NO_BYTES };
}
