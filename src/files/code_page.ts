import { equalBytes, NO_BYTES } from "../base/bytes.ts";
import { ICONV } from "./libraries.ts";
import { encodeMixed, type Encoding, RAW_BYTE, rawByte, unencodable } from "./encoding.ts";

const LONGEST_CHARACTER = 4;

/** No byte below this one is ever the tail of a character, in any supported encoding. */
const LOWEST_TAIL = 0x30;

/** A legacy encoding that extends ASCII, or `undefined` if there is none of that name. */
export function codePage(name: string): Encoding | undefined {
  const iconv = ICONV.module as unknown as {
    encodingExists(name: string): boolean;
    encode(text: string, name: string): Uint8Array;
    decode(bytes: Uint8Array, name: string, options: { stripBOM: boolean }): string;
  };
  if (!iconv.encodingExists(name)) return;
  const encode = (text: string) => iconv.encode(text, name);
  const decode = (bytes: Uint8Array) => iconv.decode(bytes, name, { stripBOM: false });
  const ascii = "a+&<\n";
  if (!equalBytes(encode(ascii), new TextEncoder().encode(ascii))) return;
  const highBytes = Uint8Array.from({ length: 128 }, (_, index) => 128 + index);
  const singleByte = decode(highBytes).length === highBytes.length;

  /** The text of `bytes`, if writing it gives the same bytes again. */
  function exactly(bytes: Uint8Array): string | undefined {
    const text = decode(bytes);
    return !text.includes("\ufffd") && equalBytes(encode(text), bytes) ? text : undefined;
  }

  function decodeByCharacter(bytes: Uint8Array): string {
    let text = "";
    for (let at = 0; at < bytes.length;) {
      let length = 1;
      while (
        length <= LONGEST_CHARACTER && decode(bytes.subarray(at, at + length)).includes("\ufffd")
      ) {
        length++;
      }
      const character = bytes.subarray(at, at += length > LONGEST_CHARACTER ? 1 : length);
      text += exactly(character) ?? Array.from(character, rawByte).join("");
    }
    return text;
  }

  /** Halving finds the few odd bytes without treating all the others one by one. */
  function decodeAny(bytes: Uint8Array): string {
    const text = exactly(bytes);
    if (text !== undefined) return text;
    const half = wholeLength(bytes.subarray(0, bytes.length >> 1));
    return half === 0
      ? decodeByCharacter(bytes)
      : decodeAny(bytes.subarray(0, half)) + decodeAny(bytes.subarray(half));
  }

  function wholeLength(bytes: Uint8Array): number {
    return singleByte ? bytes.length : bytes.findLastIndex((byte) => byte < LOWEST_TAIL) + 1;
  }

  function check(text: string): void {
    const fits = (part: string) => decode(encode(part)) === part && !part.includes("\ufffd");
    if (!/\P{ASCII}/u.test(text) || fits(text)) return;
    for (const character of new Set(text)) {
      if (!RAW_BYTE.test(character) && !fits(character)) throw unencodable(character, name);
    }
  }

  return {
    name,
    mark: NO_BYTES,
    wholeLength,
    decode: decodeAny,
    check,
    encode(text) {
      check(text);
      if (!RAW_BYTE.test(text)) return encode(text);
      return encodeMixed(text, new Uint8Array(text.length * LONGEST_CHARACTER), (run, into) => {
        const bytes = encode(run);
        into.set(bytes);
        return bytes.length;
      });
    },
  };
}
