/** Reads and writes legacy encodings, such as windows-1252 and Shift JIS. */
import iconv from "npm:iconv-lite@0.7.3";
import { concat, copy, equalBytes, NO_BYTES } from "../base/bytes.ts";
import { encodeMixed, type Encoding, RAW_BYTE, rawByte, unencodable } from "./encoding.ts";
import { CHUNK_SIZE } from "./file_system.ts";
import { isUtf8, UTF8 } from "./unicode.ts";

const LONGEST_CHARACTER = 4;

/** In every supported encoding, a byte below this value can only be a character of its own. */
const LOWEST_TRAIL_BYTE = 0x30;

/** Returns the legacy encoding `name`, or `undefined` if it is unknown or does not extend ASCII. */
export function codePage(name: string): Encoding | undefined {
  if (!iconv.encodingExists(name)) return;
  const encode = (text: string) => iconv.encode(text, name);
  const decode = (bytes: Uint8Array) => iconv.decode(bytes as never, name, { stripBOM: false });
  const ascii = "a+&<\n";
  if (!equalBytes(encode(ascii), new TextEncoder().encode(ascii))) return;
  const highBytes = Uint8Array.from({ length: 128 }, (_, index) => 128 + index);
  const singleByte = decode(highBytes).length === highBytes.length;

  /** Decodes `bytes`, or returns `undefined` if encoding the text would not give them back. */
  function losslessText(bytes: Uint8Array): string | undefined {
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
      text += losslessText(character) ?? Array.from(character, rawByte).join("");
    }
    return text;
  }

  /**
   * Decodes bytes that may be invalid. The array is halved until the invalid bytes are found,
   * because decoding each character alone is slow.
   */
  function decodeAny(bytes: Uint8Array): string {
    const text = losslessText(bytes);
    if (text !== undefined) return text;
    const half = wholeLength(bytes.subarray(0, bytes.length >> 1));
    return half === 0
      ? decodeByCharacter(bytes)
      : decodeAny(bytes.subarray(0, half)) + decodeAny(bytes.subarray(half));
  }

  function wholeLength(bytes: Uint8Array): number {
    return singleByte ? bytes.length : bytes.findLastIndex((byte) => byte < LOWEST_TRAIL_BYTE) + 1;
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
    isCodePage: true,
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

/** How many bytes of a streamed file are tested for UTF-8, from its first byte beyond ASCII. */
const EVIDENCE_SIZE = 64 * 1024;

/** How much ASCII is held back at the start, so that outputs know their encoding in time. */
const LOOK_AHEAD = 4 * 1024 * 1024;

/** Decides whether a file for which a code page was named is in fact UTF-8. */
export class Utf8Trial {
  /** The file's encoding, UTF-8 or the code page. It is `undefined` until that is decided. */
  verdict: Encoding | undefined;
  /** The ASCII that has been read, but not yet released for decoding. */
  #heldAscii: Uint8Array[] = [];
  #bytesRead = 0;
  /** The bytes that have been read, from the first one beyond ASCII. */
  #evidence = NO_BYTES;
  /**
   * Whether text beyond ASCII was written before the verdict, which fixes the outputs' encoding.
   */
  #wroteInCodePage = false;

  constructor(readonly codePage: Encoding) {}

  /** Takes the file's next bytes, and returns the bytes that can be decoded now. */
  admit(bytes: Uint8Array, last: boolean): Uint8Array {
    let ascii = 0;
    if (this.#evidence.length === 0) {
      while (ascii < bytes.length && bytes[ascii]! < 0x80) {
        ascii++;
      }
    }
    if (ascii > 0) this.#heldAscii.push(copy(bytes.subarray(0, ascii)));
    const evidence = this.#evidence = concat([this.#evidence, bytes.subarray(ascii)]);
    const judged = last ? evidence : evidence.subarray(0, EVIDENCE_SIZE);

    if (!isUtf8(last ? judged : judged.subarray(0, UTF8.wholeLength(judged)))) {
      this.verdict = this.codePage;
    } else if (last || judged.length === EVIDENCE_SIZE) {
      this.verdict = evidence.length > 0 ? UTF8 : this.codePage;
    }
    // After a full chunk, more can be read at once. After a short one, the sender of a stream may
    // be waiting for output, so ASCII is not held back.
    const waits = evidence.length > 0 || bytes.length >= CHUNK_SIZE && this.#bytesRead < LOOK_AHEAD;
    this.#bytesRead += bytes.length;
    if (!this.verdict && waits) return NO_BYTES;
    return concat([...this.#heldAscii.splice(0), evidence]);
  }

  /**
   * Returns an encoding for outputs that start before the verdict. It acts as the code page at
   * first, and then as the verdict's encoding, unless that would mix two encodings in one file.
   */
  provisional(): Encoding {
    const { codePage } = this;
    const current = (beyondAscii: boolean) => {
      this.#wroteInCodePage ||= beyondAscii && !this.verdict;
      return this.#wroteInCodePage ? codePage : this.verdict ?? codePage;
    };
    const forText = (text: string) => current(/\P{ASCII}/u.test(text));
    return {
      ...codePage,
      decode: (bytes) => current(bytes.some((byte) => byte >= 0x80)).decode(bytes),
      encode: (text) => forText(text).encode(text),
      check: (text) => forText(text).check?.(text),
    };
  }
}
