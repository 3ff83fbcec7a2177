/** Holds the content, mode and times of a file that Ruby has changed, until they are stored. */
import { NO_BYTES } from "../../../base/bytes.ts";
import { fail } from "./errors.ts";

const LARGEST = 2 ** 31;

let drafts = 0;

/** A file that Ruby has changed, in memory. All its names and descriptors share it. */
export class Draft {
  /** The number of changes made to this draft. */
  version = 0;
  /** How many descriptors and names lead to this draft. */
  handles = 0;
  links = 0;
  atime: Date = new Date();
  mtime: Date = new Date();
  /** Whether `mode`, and the two times, are to be set on the file when it is stored. */
  setsMode = false;
  setsTimes = false;
  readonly ino: number = ++drafts;
  #bytes: Uint8Array;
  #size: number;

  constructor(bytes: Uint8Array = NO_BYTES, public mode: number = 0o644) {
    this.#bytes = bytes;
    this.#size = bytes.length;
  }

  get content(): Uint8Array {
    return this.#bytes.subarray(0, this.#size);
  }

  read(into: Uint8Array, at: number): number {
    const part = this.content.subarray(at, at + into.length);
    into.set(part);
    return part.length;
  }

  write(bytes: Uint8Array, at: number): void {
    if (bytes.length === 0) return;
    this.resize(Math.max(this.#size, at + bytes.length));
    this.#bytes.set(bytes, at);
  }

  resize(size: number): void {
    if (size > LARGEST) fail("EFBIG");
    if (size > this.#bytes.length) {
      const larger = new Uint8Array(Math.max(size, Math.min(2 * this.#size, LARGEST)));
      larger.set(this.content);
      this.#bytes = larger;
    } else this.#bytes.fill(0, size, this.#size);
    this.#size = size;
    [this.mtime, this.setsTimes] = [new Date(), false];
    this.version++;
  }
}
