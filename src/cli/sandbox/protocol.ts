/**
 * How a confined process talks to its supervisor. It sends requests on its standard error, between
 * ordinary messages, and reads each reply from its standard input. Standard output is the real one,
 * so that text bound for it takes no detour.
 *
 * A frame is the magic bytes, the lengths of the head and the body, a head in JSON, and a body.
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

/** One job, as the confined process is sent it. */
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

export interface Frame<Head> {
  readonly head: Head;
  readonly body: Uint8Array;
}

/** File content travels in pieces of about this size. */
export const PIECE_SIZE = 1024 * 1024;

/** Not valid UTF-8, so no message holds it. */
const MAGIC = Uint8Array.of(0xff, 0x4d, 0xfe, 0x00);
export const PREFIX_SIZE = MAGIC.length + 8;

/** All of a frame but its body, which follows it. */
export function frameStart(head: object, body: Uint8Array): Uint8Array {
  const json = new TextEncoder().encode(JSON.stringify(head));
  const lengths = new DataView(new ArrayBuffer(8));
  lengths.setUint32(0, json.length);
  lengths.setUint32(4, body.length);
  return concat([MAGIC, new Uint8Array(lengths.buffer), json]);
}

/** How many bytes follow a frame's prefix. */
export function contentSize(prefix: Uint8Array): number {
  const view = new DataView(prefix.buffer, prefix.byteOffset + MAGIC.length);
  return view.getUint32(0) + view.getUint32(4);
}

export function decodeFrame(prefix: Uint8Array, content: Uint8Array): Frame<unknown> {
  const split = new DataView(prefix.buffer, prefix.byteOffset + MAGIC.length).getUint32(0);
  const head = JSON.parse(new TextDecoder().decode(content.subarray(0, split)));
  return { head, body: content.subarray(split) };
}

/** Splits what a confined process sends into requests and messages. Any of it may be forged. */
export async function* requestsIn(
  stream: AsyncIterable<Uint8Array>,
  onMessage: (bytes: Uint8Array) => void,
): AsyncGenerator<Frame<unknown>> {
  let parts: Uint8Array[] = [];
  let [size, needed] = [0, 0];
  for await (const chunk of stream) {
    parts.push(chunk);
    if ((size += chunk.length) < needed) continue;
    let bytes = concat(parts);
    for (;;) {
      const start = magicIn(bytes);
      if (start > 0) onMessage(bytes.subarray(0, start));
      bytes = bytes.subarray(start);
      needed = bytes.length < PREFIX_SIZE ? 0 : PREFIX_SIZE + contentSize(bytes);
      if (needed > 2 * PIECE_SIZE) throw new RangeError("the request is too large");
      if (needed === 0 || bytes.length < needed) break;
      yield decodeFrame(bytes, bytes.subarray(PREFIX_SIZE, needed));
      bytes = needed === bytes.length ? NO_BYTES : bytes.subarray(needed);
    }
    [parts, size] = [[bytes], bytes.length];
  }
}

/** Where the magic bytes start, or may yet start; otherwise the length. */
function magicIn(bytes: Uint8Array): number {
  for (let at = bytes.indexOf(MAGIC[0]!); at >= 0; at = bytes.indexOf(MAGIC[0]!, at + 1)) {
    if (bytes.subarray(at, at + MAGIC.length).every((byte, i) => byte === MAGIC[i])) return at;
  }
  return bytes.length;
}
