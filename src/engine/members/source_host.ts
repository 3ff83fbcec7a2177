/** Lets the readers of API documentation use Mucgly's file systems and encodings. */
import { NO_BYTES } from "../../base/bytes.ts";
import { SourceText } from "../../base/source_text.ts";
import { declaredEncoding, type Host, looksBinary } from "../../rdoc/sources/options.ts";
import { decodeAll, encodingNamed } from "../../files/decoder.ts";
import { type Encoding, RAW_BYTE, undecodable } from "../../files/encoding.ts";
import { type FileSystem, readAll, readFolder } from "../../files/file_system.ts";
import { quietly } from "../../files/os.ts";
import { paths } from "../../files/paths.ts";
import { UTF8 } from "../../files/unicode.ts";

/** Returns a host that reads from `files`. A file's magic comment overrides `encoding`. */
export function sourceHost(
  files: FileSystem,
  encoding: Encoding | undefined,
  warn: Host["warn"],
): Host {
  let here: string | undefined;
  return {
    warn,
    list: (path) => readFolder(files, path),
    isBinary(path) {
      const reader = files.open(path);
      try {
        return looksBinary(reader?.read() ?? NO_BYTES);
      } finally {
        reader?.close();
      }
    },
    nameOf(path) {
      const name = paths.slashed(paths.root(path)) + paths.names(path).join("/");
      if (paths.root(path) === "") return name;
      here ??= `${files.realPath(".").replace(/\/$/, "")}/`;
      return name.startsWith(here) ? name.slice(here.length) : name;
    },
    read(path) {
      const reader = files.open(path);
      if (!reader) return;
      const bytes = readAll(reader);
      const declared = declaredEncoding(bytes);
      const named = declared === undefined ? encoding : quietly(() => encodingNamed(declared));
      const text = decodeAll(path, named ?? UTF8, bytes);
      const raw = text.isWellFormed() ? null : RAW_BYTE.exec(text);
      if (raw) {
        const { message, hint } = undecodable("This file", raw[0]);
        warn(message, new SourceText(path, text).locate(raw.index), hint);
      }
      return text;
    },
  };
}
