/** Finds out a file's encoding, and decodes the file chunk by chunk. */
import { concat, copy, equalBytes, NO_BYTES } from "../base/bytes.ts";
import { Fault } from "../base/fault.ts";
import { SourceText } from "../base/source_text.ts";
import defer * as codePages from "./code_page.ts";
import { type Encoding, ENCODING_HINT, type Format, RAW_BYTE, undecodable } from "./encoding.ts";
import { UTF16BE, UTF16LE, UTF8 } from "./unicode.ts";

const MARKED = [UTF8, UTF16LE, UTF16BE];

/** How many leading bytes are searched for signs of UTF-16. */
const SAMPLE_SIZE = 256;

/** The encoding that `--encoding` names, or `undefined` if no name is given. */
export function encodingNamed(name: string): Encoding;
export function encodingNamed(name: string | undefined): Encoding | undefined;
export function encodingNamed(name: string | undefined): Encoding | undefined {
  if (name === undefined) return;
  const unicode = { utf8: UTF8, utf16: UTF16LE, utf16le: UTF16LE, ucs2: UTF16LE, utf16be: UTF16BE };
  const key = name.toLowerCase().replace(/[^a-z\d]/g, "");
  const found = new Map(Object.entries(unicode)).get(key) ?? codePages.codePage(name);
  if (found) return found;
  throw new Fault(`Unknown encoding "${name}"`, {
    hint: "--encoding takes names such as utf-16le, windows-1252, iso-8859-15 and shift_jis",
  });
}

/**
 * Turns one file's chunks into text. A byte-order mark selects the encoding, and is dropped. A code
 * page that the user has named is used only if the bytes prove not to be UTF-8.
 */
export class Decoder {
  /** The file's format. It is `undefined` until enough bytes have been read. */
  format: Format | undefined;
  #encoding: Encoding | undefined;
  #trial: codePages.Utf8Trial | undefined;
  /** The bytes that could not be decoded yet, such as the start of a character. */
  #rest = NO_BYTES;

  /** `named` is the encoding that the user has named for files without a byte-order mark. */
  constructor(readonly file: string, readonly named: Encoding | undefined) {}

  /** Decodes all characters that are complete with `chunk`. `null` or `last` ends the file. */
  decode(chunk: Uint8Array | null, last: boolean = chunk === null): string {
    let bytes = this.#rest.length ? concat([this.#rest, chunk ?? NO_BYTES]) : chunk ?? NO_BYTES;
    if (!this.#encoding) {
      const format = this.#detect(bytes, last);
      if (format?.marked) bytes = bytes.subarray(format.encoding.mark.length);
      this.#encoding = format?.encoding;
      if (format?.encoding.isCodePage) this.#trial = new codePages.Utf8Trial(format.encoding);
      else this.format = format;
    }
    if (this.#trial) bytes = this.#throughTrial(this.#trial, bytes, last);
    const encoding = this.#encoding;
    const whole = !encoding ? 0 : last ? bytes.length : encoding.wholeLength(bytes);
    this.#rest = whole === bytes.length ? NO_BYTES : copy(bytes.subarray(whole));
    return encoding && whole > 0 ? encoding.decode(bytes.subarray(0, whole)) : "";
  }

  #throughTrial(trial: codePages.Utf8Trial, bytes: Uint8Array, last: boolean): Uint8Array {
    const released = trial.admit(bytes, last);
    if (trial.verdict) [this.#encoding, this.#trial] = [trial.verdict, undefined];
    if (trial.verdict || released.length > 0) {
      this.format ??= { encoding: trial.verdict ?? trial.provisional(), marked: false };
    }
    return released;
  }

  #detect(head: Uint8Array, ended: boolean): Format | undefined {
    if (equalBytes(head.subarray(0, 4), Uint8Array.of(0xff, 0xfe, 0, 0))) {
      throw this.#fault("is UTF-32", "save it as UTF-8 or UTF-16");
    }
    for (const encoding of MARKED) {
      const { mark } = encoding;
      if (!equalBytes(head.subarray(0, mark.length), mark.subarray(0, head.length))) continue;
      if (head.length >= mark.length) return { encoding, marked: true };
      if (!ended) return;
    }
    if (this.named) return { encoding: this.named, marked: false };
    const sample = head.subarray(0, SAMPLE_SIZE);
    if (!ended && sample.length < SAMPLE_SIZE && sample.includes(0)) return;
    const order = utf16Order(sample);
    if (!order) return { encoding: UTF8, marked: false };
    throw this.#fault(
      "looks like UTF-16 without a byte-order mark",
      `give --encoding utf-16${order}, or --encoding utf-8 to take its bytes as they are`,
    );
  }

  #fault(problem: string, hint: string): Fault {
    const location = new SourceText(this.file, "").locate(0);
    return new Fault(`"${this.file}" ${problem}`, { hint, location });
  }
}

/**
 * Returns the byte order of a sample that looks like UTF-16, and otherwise `undefined`. In UTF-16,
 * ASCII letters alternate with zero bytes, all on the same side.
 */
function utf16Order(sample: Uint8Array): "le" | "be" | undefined {
  if (!sample.includes(0)) return;
  const isText = (byte: number) => byte >= 0x20 && byte < 0x7f || byte === 10 || byte === 13;
  const units = sample.length >> 1;
  let [little, big, zeros] = [0, 0, 0];
  for (let at = 0; at < units * 2; at += 2) {
    const [first, second] = [sample[at]!, sample[at + 1]!];
    if (first === 0 && second === 0) zeros++;
    else if (second === 0 && isText(first)) little++;
    else if (first === 0 && isText(second)) big++;
  }
  const [most, fewest] = [Math.max(little, big), Math.min(little, big)];
  if (zeros > 0 || most < 5 || most * 5 < units || fewest * 8 > most) return;
  return little > big ? "le" : "be";
}

/** Decodes a whole file at once. `file` and `named` are as for {@link Decoder}. */
export function decodeAll(file: string, named: Encoding | undefined, bytes: Uint8Array): string {
  return new Decoder(file, named).decode(bytes, true);
}

/** Refuses code or data that holds bytes which are not valid in its encoding. */
export function requireDecoded(
  what: string,
  source: Pick<SourceText, "text" | "locate">,
  hint: string = ENCODING_HINT,
): void {
  const raw = source.text.isWellFormed() ? null : RAW_BYTE.exec(source.text);
  if (!raw) return;
  const { message } = undecodable(what, raw[0]);
  throw new Fault(message, { hint, location: source.locate(raw.index) });
}
