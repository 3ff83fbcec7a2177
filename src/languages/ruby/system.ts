/**
 * The operating system as Ruby sees it: the WASI calls, other than those on files. `node:wasi`
 * would need permission for the whole disk, print a warning, and write past Mucgly's own output.
 */
import { UTF8 } from "../../files/unicode.ts";

export type SystemCalls = Record<string, (...values: never[]) => unknown>;

export const NOT_SUPPORTED = 58;

/** WebAssembly's memory grows by pages of this many bytes. */
const PAGE = 65536;

/** An image holds memory in pieces of this many bytes, which is the usual page of a processor. */
const PIECE = 4096;

/**
 * What Ruby's memory held at one time, as its difference from the memory of a new instance. That
 * is a small part of the whole, and the time to restore an image grows with the bytes that it sets.
 */
export interface MemoryImage {
  readonly size: number;
  /** The pieces that differ, by their addresses. */
  readonly pieces: ReadonlyMap<number, Uint8Array>;
}

/** Ruby's memory. It moves when it grows, so no view of it may be kept. */
export class Memory {
  #memory!: WebAssembly.Memory;
  #bytes: Uint8Array = new Uint8Array(0);
  #view: DataView = new DataView(this.#bytes.buffer);

  attach(memory: WebAssembly.Memory): void {
    this.#memory = memory;
  }

  /** Takes an image of this memory. `unused` is the memory of an instance that has never run. */
  image(unused: WebAssembly.Memory): MemoryImage {
    const size = this.view.byteLength;
    unused.grow((size - unused.buffer.byteLength) / PAGE);
    const [now, before] = [new Int32Array(this.view.buffer), new Int32Array(unused.buffer)];
    const pieces = new Map<number, Uint8Array>();
    for (let at = 0; at < size; at += PIECE) {
      const end = (at + PIECE) / 4;
      let word = at / 4;
      while (word < end && now[word] === before[word]) word++;
      if (word < end) pieces.set(at, this.bytes(at, PIECE).slice());
    }
    return { size, pieces };
  }

  /** Makes the memory of a new instance equal to the memory that `image` was taken of. */
  restore({ size, pieces }: MemoryImage): void {
    this.#memory.grow((size - this.view.byteLength) / PAGE);
    const bytes = this.bytes(0, size);
    for (const [at, piece] of pieces) bytes.set(piece, at);
  }

  get view(): DataView {
    if (this.#bytes.length === 0) {
      this.#bytes = new Uint8Array(this.#memory.buffer);
      this.#view = new DataView(this.#memory.buffer);
    }
    return this.#view;
  }

  bytes(at: number, length: number): Uint8Array {
    return new Uint8Array(this.view.buffer, at >>> 0, length);
  }

  text(at: number, length: number): string {
    // For a few ASCII characters, a decoder takes longer to start than this takes to finish.
    let text = "";
    while (length <= 12 && text.length < length && this.u8(at + text.length) < 0x80) {
      text += String.fromCharCode(this.u8(at + text.length));
    }
    return text.length === length ? text : UTF8.decode(this.bytes(at, length));
  }

  u8(at: number): number {
    return this.view.getUint8(at >>> 0);
  }

  u32(at: number): number {
    return this.view.getUint32(at >>> 0, true);
  }

  u64(at: number): bigint {
    return this.view.getBigUint64(at >>> 0, true);
  }

  setU8(at: number, value: number): void {
    this.view.setUint8(at >>> 0, value);
  }

  setU32(at: number, value: number): void {
    this.view.setUint32(at >>> 0, value, true);
  }

  setU64(at: number, value: number | bigint): void {
    this.view.setBigUint64(at >>> 0, BigInt(value), true);
  }
}

/**
 * The environment that Ruby starts with, until code first runs. Collecting garbage is slow here, so
 * the heaps may grow to some 30 MiB before the first time, and grow faster after it.
 */
const TUNING = [
  "RUBY_GC_HEAP_0_INIT_SLOTS=500000",
  "RUBY_GC_HEAP_1_INIT_SLOTS=100000",
  "RUBY_GC_HEAP_2_INIT_SLOTS=100000",
  "RUBY_GC_HEAP_3_INIT_SLOTS=30000",
  "RUBY_GC_HEAP_4_INIT_SLOTS=5000",
  "RUBY_GC_HEAP_FREE_SLOTS_MIN_RATIO=0.3",
  "RUBY_GC_MALLOC_LIMIT=33554432",
  "RUBY_GC_OLDMALLOC_LIMIT=67108864",
].map((line) => new TextEncoder().encode(`${line}\0`));

/** Returns the WASI calls for the environment, clocks, sleep, random bytes and exit. */
export function processCalls(memory: Memory): SystemCalls {
  const nanoseconds = (milliseconds: number) => BigInt(Math.round(milliseconds * 1000)) * 1000n;
  const now = (clock: number) =>
    nanoseconds(performance.now() + (clock === 0 ? performance.timeOrigin : 0));
  return {
    environ_get(list: number, at: number) {
      for (const [index, line] of TUNING.entries()) {
        memory.setU32(list + index * 4, at);
        memory.bytes(at, line.length).set(line);
        at += line.length;
      }
    },
    environ_sizes_get(count: number, size: number) {
      memory.setU32(count, TUNING.length);
      memory.setU32(size, TUNING.reduce((sum, { length }) => sum + length, 0));
    },
    clock_res_get: (_clock: number, result: number) => memory.setU64(result, 1000),
    clock_time_get: (clock: number, _precision: bigint, result: number) =>
      memory.setU64(result, now(clock)),
    random_get(at: number, length: number) {
      for (let done = 0; done < length; done += 65536) {
        const part = memory.bytes(at + done, Math.min(length - done, 65536));
        crypto.getRandomValues(part as Uint8Array<ArrayBuffer>);
      }
    },
    /** Files are always ready, so only a wait for nothing but a clock takes time. */
    poll_oneoff(subscription: number, event: number, count: number, result: number) {
      const kind = memory.u8(subscription + 8);
      if (kind === 0 && count === 1) {
        const from = memory.u8(subscription + 40) & 1 ? now(memory.u32(subscription + 16)) : 0n;
        const milliseconds = Number(memory.u64(subscription + 24) - from) / 1e6;
        Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
      }
      memory.bytes(event, 32).fill(0);
      memory.setU64(event, memory.u64(subscription));
      memory.setU8(event + 10, kind);
      memory.setU32(result, 1);
    },
    proc_exit(status: number) {
      throw new Error(`it ended with status ${status}`);
    },
  };
}
