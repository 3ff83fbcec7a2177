/**
 * Defines how a confined process talks to its supervisor. The process sends requests on its
 * standard error, between ordinary messages, and reads each reply from its standard input. It
 * writes to the real standard output directly.
 *
 * Each request or reply is one packet: the magic bytes, the lengths of the head and the body, a
 * head in JSON, and a body.
 */
import { concat, NO_BYTES } from "../../base/bytes.ts";
import type { LargeName } from "../../base/large_files.ts";
import { Fault } from "../../base/fault.ts";
import { FolderInTheWay, Refusal } from "../../files/file_system.ts";
import { ClosedPipe } from "../../files/os.ts";
import type { Plan } from "../build/plan.ts";
import type { Outcome } from "../run.ts";
import type { Settings } from "../options/settings.ts";
import type { Terminal } from "../terminal.ts";

/** The job that the supervisor sends to the confined process. */
export interface Setup {
  readonly settings: Settings;
  readonly plan: Plan;
  readonly terminal: Terminal;
}

export type Request =
  | { call: "setup" | "confined" | "stdin" }
  | { call: "open" | "realPath" | "readFolder"; path: string }
  | { call: "create"; path: string; mode?: number; isItem?: boolean }
  | { call: "read" | "close" | "write" | "commit" | "discard"; handle: number }
  | { call: "largeFile"; name: LargeName }
  | { call: "finish"; outcome: Outcome };

export interface Reply {
  value?: unknown;
  failure?: { kind: keyof typeof FAILURES; message: string; hint?: string };
}

/** The kinds of failure that a confined process must tell apart. */
export const FAILURES = {
  "refusal": Refusal,
  "closed pipe": ClosedPipe,
  "folder": FolderInTheWay,
  "other": Fault,
};

export interface Packet<Head> {
  readonly head: Head;
  readonly body: Uint8Array;
}

/** File content travels in pieces of about this size. */
export const PIECE_SIZE = 1024 * 1024;

/** The bytes that start a packet. They are not valid UTF-8, so no ordinary message holds them. */
const MAGIC = Uint8Array.of(0xff, 0x4d, 0xfe, 0x00);
export const PREFIX_SIZE = MAGIC.length + 8;

/** Encodes the prefix and the head of a packet. The caller sends the body after them. */
export function packetStart(head: object, body: Uint8Array): Uint8Array {
  const json = new TextEncoder().encode(JSON.stringify(head));
  const lengths = new DataView(new ArrayBuffer(8));
  lengths.setUint32(0, json.length);
  lengths.setUint32(4, body.length);
  return concat([MAGIC, new Uint8Array(lengths.buffer), json]);
}

/** How many bytes follow a packet's prefix. */
export function contentSize(prefix: Uint8Array): number {
  const view = new DataView(prefix.buffer, prefix.byteOffset + MAGIC.length);
  return view.getUint32(0) + view.getUint32(4);
}

export function decodePacket(prefix: Uint8Array, content: Uint8Array): Packet<unknown> {
  const split = new DataView(prefix.buffer, prefix.byteOffset + MAGIC.length).getUint32(0);
  const head = JSON.parse(new TextDecoder().decode(content.subarray(0, split)));
  return { head, body: content.subarray(split) };
}

/**
 * Yields the packets in a child process's standard error, and passes all other bytes to
 * `onMessage`. A template can write to that stream, so no packet may be trusted.
 */
export async function* requestsIn(
  stream: AsyncIterable<Uint8Array>,
  onMessage: (bytes: Uint8Array) => void,
): AsyncGenerator<Packet<unknown>> {
  let parts: Uint8Array[] = [];
  let [size, needed] = [0, 0];
  for await (const chunk of stream) {
    parts.push(chunk);
    if ((size += chunk.length) < needed) continue;
    let bytes = concat(parts);
    for (;;) {
      const start = magicIndex(bytes);
      if (start > 0) onMessage(bytes.subarray(0, start));
      bytes = bytes.subarray(start);
      needed = bytes.length < PREFIX_SIZE ? 0 : PREFIX_SIZE + contentSize(bytes);
      if (needed > 2 * PIECE_SIZE) throw new RangeError("the request is too large");
      if (needed === 0 || bytes.length < needed) break;
      yield decodePacket(bytes, bytes.subarray(PREFIX_SIZE, needed));
      bytes = needed === bytes.length ? NO_BYTES : bytes.subarray(needed);
    }
    [parts, size] = [[bytes], bytes.length];
  }
}

/**
 * Returns the index at which the magic bytes start, even if the array ends within them. Returns the
 * array's length if they do not occur.
 */
function magicIndex(bytes: Uint8Array): number {
  for (let at = bytes.indexOf(MAGIC[0]!); at >= 0; at = bytes.indexOf(MAGIC[0]!, at + 1)) {
    if (bytes.subarray(at, at + MAGIC.length).every((byte, i) => byte === MAGIC[i])) return at;
  }
  return bytes.length;
}
