/** The file system of the confined process, which passes each call to the supervisor. */
import { concat, copy, NO_BYTES } from "../../base/bytes.ts";
import { DiskFileSystem } from "../../files/disk_file_system.ts";
import {
  bytesReader,
  type CreateOptions,
  type FileReader,
  type FileSystem,
  type FileWriter,
  type FolderEntry,
} from "../../files/file_system.ts";
import { quietly, tryStat, whenReady, writeAll } from "../../files/os.ts";
import {
  contentSize,
  decodePacket,
  FAILURES,
  type Packet,
  packetStart,
  PIECE_SIZE,
  PREFIX_SIZE,
  type Reply,
  type Request,
} from "./protocol.ts";

/** Asks the supervisor, and waits for its reply. */
export function ask<T>(
  request: Request,
  body: Uint8Array = NO_BYTES,
): { value: T; body: Uint8Array } {
  writeAll(Deno.stderr, packetStart(request, body));
  writeAll(Deno.stderr, body);
  const prefix = receive(PREFIX_SIZE);
  const reply = decodePacket(prefix, receive(contentSize(prefix))) as Packet<Reply>;
  const { value, failure } = reply.head;
  if (failure) throw new FAILURES[failure.kind](failure.message, { hint: failure.hint });
  return { value: value as T, body: reply.body };
}

function receive(size: number): Uint8Array {
  const bytes = new Uint8Array(size);
  for (let at = 0; at < size;) {
    // The end of standard input means that the supervisor has ended, so this process ends too.
    at += whenReady(() => Deno.stdin.readSync(bytes.subarray(at))) ?? Deno.exit(1);
  }
  return bytes;
}

/** Returns a reader that sends `request` for each piece. A reply says whether it is the last. */
export function remoteReader(request: Request, close: () => void, mode?: number): FileReader {
  let piece = bytesReader(NO_BYTES);
  let ended = false;
  return {
    mode,
    close,
    read() {
      for (;;) {
        const chunk = piece.read();
        if (chunk || ended) return chunk;
        const { value, body } = ask<boolean>(request);
        [piece, ended] = [bytesReader(body), value];
      }
    },
  };
}

/** Uses the supervisor's files, as far as the supervisor allows. */
export class RemoteFileSystem implements FileSystem {
  readonly #openedAhead = new Map<string, FileReader | undefined>();

  /** With `eager`, writes are passed on at once and not gathered. */
  constructor(readonly eager: boolean) {}

  /**
   * Opens a large file directly before this process gives up its permissions, if the supervisor
   * allows reading that file. Sending the bytes through a pipe would cost as much as expanding
   * them.
   */
  openAhead(path: string): void {
    if ((tryStat(path)?.size ?? 0) < PIECE_SIZE) return;
    quietly(() => {
      this.open(path)?.close();
      this.#openedAhead.set(path, new DiskFileSystem().open(path));
    });
  }

  open(path: string): FileReader | undefined {
    const direct = this.#openedAhead.get(path);
    if (this.#openedAhead.delete(path)) return direct;
    const file = ask<{ handle: number; mode?: number } | undefined>({ call: "open", path }).value;
    if (!file) return;
    const { handle, mode } = file;
    return remoteReader({ call: "read", handle }, () => ask({ call: "close", handle }), mode);
  }

  create(path: string, { mode, isItem }: CreateOptions = {}): FileWriter {
    const handle = ask<number>({ call: "create", path, mode, isItem }).value;
    let parts: Uint8Array[] = [];
    let size = 0;
    const send = () => {
      const bytes = concat(parts);
      [parts, size] = [[], 0];
      for (let at = 0; at < bytes.length;) {
        ask({ call: "write", handle }, bytes.subarray(at, at += PIECE_SIZE));
      }
    };
    return {
      write: (bytes) => {
        parts.push(copy(bytes));
        if ((size += bytes.length) >= PIECE_SIZE || this.eager) send();
      },
      commit: () => {
        // The new file may replace one that was opened ahead.
        for (const reader of this.#openedAhead.values()) reader?.close();
        this.#openedAhead.clear();
        send();
        ask({ call: "commit", handle });
      },
      discard: () => quietly(() => ask({ call: "discard", handle })),
    };
  }

  realPath(path: string): string {
    return ask<string>({ call: "realPath", path }).value;
  }

  readFolder(path: string): FolderEntry[] | undefined {
    return ask<FolderEntry[] | undefined>({ call: "readFolder", path }).value;
  }
}
