/** Reads and writes UTF-8 and UTF-16. */
import { Fault } from "../base/fault.ts";
import { encodeMixed, type Encoding, RAW_BYTE, rawByte, undecodable } from "./encoding.ts";

const utf8Decoder = new TextDecoder("utf-8", { ignoreBOM: true });
const utf8Encoder = new TextEncoder();

/** Texts up to this size are encoded into one shared buffer. */
const SHARED_SIZE = 1024 * 1024;
let sharedBuffer: Uint8Array | undefined;

export const UTF8: Encoding = {
  name: "UTF-8",
  mark: Uint8Array.of(0xef, 0xbb, 0xbf),

  wholeLength(bytes) {
    for (let at = bytes.length - 1; at >= 0 && at >= bytes.length - 3; at--) {
      if (isContinuation(bytes[at])) continue;
      return at + announcedLength(bytes[at]!) > bytes.length ? at : bytes.length;
    }
    return bytes.length;
  },

  decode(bytes) {
    // Decoding and then searching for U+FFFD is twice as fast as a decoder that throws.
    const text = utf8Decoder.decode(bytes);
    return text.includes("\ufffd") ? decodeMalformed(bytes) : text;
  },

  encode(text) {
    const most = text.length * 3;
    const into = most > SHARED_SIZE
      ? new Uint8Array(most)
      : sharedBuffer ??= new Uint8Array(SHARED_SIZE);
    return text.isWellFormed()
      ? into.subarray(0, encodeRun(text, into))
      : encodeMixed(text, into, encodeRun);
  },
};

function encodeRun(run: string, into: Uint8Array): number {
  return utf8Encoder.encodeInto(run, into).written;
}

function isContinuation(byte: number | undefined): boolean {
  return byte !== undefined && (byte & 0xc0) === 0x80;
}

function announcedLength(lead: number): number {
  return lead < 0xc2 || lead > 0xf4 ? 1 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
}

/** The length of the valid multi-byte sequence at `at`, or 0. */
function sequenceLength(bytes: Uint8Array, at: number): number {
  const lead = bytes[at]!;
  const length = announcedLength(lead);
  for (let i = 1; i < length; i++) if (!isContinuation(bytes[at + i])) return 0;
  // These ranges rule out overlong forms, surrogates and anything beyond U+10FFFF.
  const lowest = lead === 0xe0 ? 0xa0 : lead === 0xf0 ? 0x90 : 0x80;
  const highest = lead === 0xed ? 0x9f : lead === 0xf4 ? 0x8f : 0xbf;
  return length > 1 && bytes[at + 1]! >= lowest && bytes[at + 1]! <= highest ? length : 0;
}

/** Whether `bytes` are valid UTF-8 from start to end. */
export function isUtf8(bytes: Uint8Array): boolean {
  for (let at = 0; at < bytes.length;) {
    const length = bytes[at]! < 0x80 ? 1 : sequenceLength(bytes, at);
    if (length === 0) return false;
    at += length;
  }
  return true;
}

function decodeMalformed(bytes: Uint8Array): string {
  let text = "";
  let from = 0;
  for (let at = 0; at < bytes.length;) {
    const length = bytes[at]! < 0x80 ? 1 : sequenceLength(bytes, at);
    if (length > 0) {
      at += length;
      continue;
    }
    if (at > from) text += utf8Decoder.decode(bytes.subarray(from, at));
    text += rawByte(bytes[at]!);
    from = ++at;
  }
  return text + utf8Decoder.decode(bytes.subarray(from));
}

/**
 * Makes a UTF-16 encoding. It works on code units, so that an unpaired surrogate passes as it is.
 */
function utf16(name: string, little: boolean): Encoding {
  const view = (bytes: Uint8Array) => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const check = (text: string) => {
    const raw = RAW_BYTE.exec(text);
    if (!raw) return;
    const { message, hint } = undecodable(`Text for a ${name} output`, raw[0]);
    throw new Fault(message, { hint });
  };
  return {
    name,
    mark: little ? Uint8Array.of(0xff, 0xfe) : Uint8Array.of(0xfe, 0xff),
    check,

    wholeLength(bytes) {
      const even = bytes.length & ~1;
      const halfPair = even > 0 && view(bytes).getUint16(even - 2, little) >> 10 === 0x36;
      return halfPair ? even - 2 : even;
    },

    decode(bytes) {
      if (bytes.length % 2) throw new Fault(`The ${name} text ends in the middle of a character`);
      const units = view(bytes);
      let text = "";
      for (let at = 0; at < bytes.length;) {
        const batch: number[] = [];
        for (; at < bytes.length && batch.length < 8192; at += 2) {
          batch.push(units.getUint16(at, little));
        }
        text += String.fromCharCode(...batch);
      }
      return text;
    },

    encode(text) {
      const bytes = new Uint8Array(text.length * 2);
      const units = view(bytes);
      for (let i = 0; i < text.length; i++) units.setUint16(i * 2, text.charCodeAt(i), little);
      return bytes;
    },
  };
}

export const UTF16LE: Encoding = utf16("UTF-16LE", true);
export const UTF16BE: Encoding = utf16("UTF-16BE", false);
