/** Gives the text of a template a chunk at a time, from bytes or from a string. */
import { andThen, type Eventual } from "../../base/task.ts";
import { Decoder } from "../../files/decoder.ts";
import type { Encoding, Format } from "../../files/encoding.ts";
import { CHUNK_SIZE } from "../../files/file_system.ts";
import { PLAIN_UTF8 } from "../output/sink.ts";

/** The text of a template that is being read. */
export interface Source {
  readonly name: string;
  /** The encoding and byte-order mark, which are known after the first reads. */
  readonly format: Format | undefined;
  /** Gives the next chunk, which may be empty, or `null` at the end. */
  read(): Eventual<string | null>;
  close(): void;
}

export interface ByteReader {
  read(): Eventual<Uint8Array | null>;
  close(): void;
}

/** Decodes the bytes of `reader`. `encoding` applies if they have no byte-order mark. */
export function byteSource(name: string, reader: ByteReader, encoding?: Encoding): Source {
  const decoder = new Decoder(name, encoding);
  let ended = false;
  return {
    name,
    get format() {
      return decoder.format;
    },
    read: () =>
      ended ? null : andThen(reader.read(), (bytes) => {
        ended = bytes === null;
        return decoder.decode(bytes);
      }),
    close: () => reader.close(),
  };
}

export function textSource(name: string, text: string): Source {
  let at = 0;
  return {
    name,
    format: PLAIN_UTF8,
    read() {
      if (at >= text.length) return null;
      const splitsPair = (text.codePointAt(at + CHUNK_SIZE - 1) ?? 0) > 0xffff;
      return text.slice(at, at += CHUNK_SIZE + (splitsPair ? 1 : 0));
    },
    close() {},
  };
}
