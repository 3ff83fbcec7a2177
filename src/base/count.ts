/**
 * Counts how often a character occurs in a text. Line feeds are counted in both the input and the
 * output, which is the costliest work that plain text needs. So long texts are counted sixteen
 * bytes at a time, in WebAssembly.
 */

const PAGE = 64 * 1024;
const VECTOR = 16;

/** For a shorter text, copying it into WebAssembly's memory costs more than it saves. */
const SHORT = 1024;

/**
 * The code of `count(end, byte)`, which counts the bytes that equal `byte` in memory before `end`.
 * `end` must be a positive multiple of 16.
 */
// deno-fmt-ignore
const BODY = [
  0x01, 0x01, 0x7f,                   // (local $count i32)
  0x03, 0x40,                         // loop
  0x20, 0x00, 0x41, 0x10, 0x6b,       //   $end - 16
  0x22, 0x00, 0xfd, 0x00, 0x04, 0x00, //   local.tee $end; v128.load
  0x20, 0x01, 0xfd, 0x0f,             //   i8x16.splat $byte
  0xfd, 0x23, 0xfd, 0x64, 0x69,       //   i8x16.eq; i8x16.bitmask; i32.popcnt
  0x20, 0x02, 0x6a, 0x21, 0x02,       //   add it to $count
  0x20, 0x00, 0x0d, 0x00,             //   again, unless $end is 0
  0x0b, 0x20, 0x02, 0x0b,             // end; $count
];

// deno-fmt-ignore
const MODULE = [
  0x00, 0x61, 0x73, 0x6d, 0x01, 0x00, 0x00, 0x00,             // magic and version
  0x01, 0x07, 0x01, 0x60, 0x02, 0x7f, 0x7f, 0x01, 0x7f,       // one type: two i32 to i32
  0x03, 0x02, 0x01, 0x00,                                     // one function of that type
  0x05, 0x03, 0x01, 0x00, 0x01,                               // one page of memory
  0x07, 0x09, 0x02, 0x01, 0x66, 0x00, 0x00, 0x01, 0x6d, 0x02, 0x00, // exported as "f" and "m"
  0x0a, BODY.length + 2, 0x01, BODY.length, ...BODY,
];

type Counter = (text: string, byte: number) => number;

let countLong: Counter | undefined;

/** Counts `character` in `text`. The character must be ASCII, and not NUL. */
export function countOf(character: string, text: string): number {
  if (text.length >= SHORT) return (countLong ??= instantiate())(text, character.charCodeAt(0));
  let count = 0;
  for (let at = text.indexOf(character); at >= 0; at = text.indexOf(character, at + 1)) count++;
  return count;
}

function instantiate(): Counter {
  const { exports } = new WebAssembly.Instance(new WebAssembly.Module(Uint8Array.from(MODULE)));
  const countBytes = exports.f as (end: number, byte: number) => number;
  const memory = new Uint8Array((exports.m as WebAssembly.Memory).buffer, 0, PAGE);
  const encoder = new TextEncoder();
  return (text, byte) => {
    let count = 0;
    for (let at = 0; at < text.length;) {
      const { read, written } = encoder.encodeInto(text.slice(at, at + PAGE), memory);
      const end = Math.ceil(written / VECTOR) * VECTOR;
      memory.fill(0, written, end);
      count += countBytes(end, byte);
      at += read;
    }
    return count;
  };
}
