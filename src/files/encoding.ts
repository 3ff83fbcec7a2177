/**
 * Defines what an encoding is, and how invalid bytes survive in text.
 *
 * Text is held as JavaScript strings. A byte that is not valid in its encoding becomes a "raw
 * byte": the lone surrogate U+DC00 plus the byte's value. Encoding turns that back into the byte.
 * So every file survives being read and written, whatever it holds.
 */
import { Fault } from "../base/fault.ts";

export interface Encoding {
  readonly name: string;
  /** The byte-order mark; empty for an encoding without one. */
  readonly mark: Uint8Array;
  /**
   * True for a legacy encoding. A file that is valid UTF-8, and is not plain ASCII, is read as
   * UTF-8 even if a legacy encoding was named.
   */
  readonly isCodePage?: boolean;
  /** Counts the leading bytes that surely form whole characters. The rest must wait for more. */
  wholeLength(bytes: Uint8Array): number;
  decode(bytes: Uint8Array): string;
  /** Encodes text. The next call may overwrite the array that is returned. */
  encode(text: string): Uint8Array;
  /** Throws if the encoding cannot hold `text`. An encoding that holds all text has no `check`. */
  readonly check?: (text: string) => void;
}

/** How a file is stored: its encoding, and whether it starts with a byte-order mark. */
export interface Format {
  readonly encoding: Encoding;
  readonly marked: boolean;
}

const RAW_BASE = 0xdc00;

/** Matches one raw byte. The `u` flag keeps it from matching half of a pair. */
export const RAW_BYTE = /[\udc00-\udcff]/u;

export function rawByte(byte: number): string {
  return String.fromCharCode(RAW_BASE + byte);
}

/** Encodes `text` into `into`: its raw bytes as they are, and the rest through `encodeRun`. */
export function encodeMixed(
  text: string,
  into: Uint8Array,
  encodeRun: (run: string, into: Uint8Array) => number,
): Uint8Array {
  let length = 0;
  let from = 0;
  for (const { index } of text.matchAll(new RegExp(RAW_BYTE, "gu"))) {
    if (index > from) length += encodeRun(text.slice(from, index), into.subarray(length));
    into[length++] = text.charCodeAt(index) - RAW_BASE;
    from = index + 1;
  }
  return into.subarray(0, length + encodeRun(text.slice(from), into.subarray(length)));
}

export const ENCODING_HINT =
  "name the file's encoding with --encoding, such as --encoding windows-1252";

/** The error for a raw byte in text that must be understood, such as code or data. */
export function undecodable(what: string, raw: string): { message: string; hint: string } {
  const byte = (raw.charCodeAt(0) - RAW_BASE).toString(16).toUpperCase().padStart(2, "0");
  return {
    message: `${what} is not valid in its encoding, UTF-8 unless named: byte 0x${byte}`,
    hint: ENCODING_HINT,
  };
}

export function unencodable(character: string, encoding: string): Fault {
  const code = character.codePointAt(0)!.toString(16).toUpperCase().padStart(4, "0");
  return new Fault(`Cannot write "${character}" (U+${code}): ${encoding} has no such character`, {
    hint: "choose another --encoding, or save the template as UTF-8",
  });
}
