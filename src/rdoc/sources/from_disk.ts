/** Reads sources straight from the disk, for the library's `api` function. */
import { preload } from "../../base/large_files.ts";
import { unlessMissing } from "../../base/missing.ts";
import type { Api } from "./api.ts";
import { type ApiOptions, declaredEncoding, type Host, looksBinary } from "./options.ts";
import { readApi } from "./read_api.ts";

type Warn = (message: string, line?: number, file?: string) => void;

const toConsole: Warn = (message, line, file) =>
  console.warn(`warning: ${file}:${line}: ${message}`);

/** Runs {@link readApi} on the real files, without Mucgly's file systems. */
export async function apiFromDisk(
  paths: string | readonly string[],
  options: ApiOptions,
  warn: Warn = toConsole,
): Promise<Api> {
  const bytesOf = (path: string) => unlessMissing(() => Deno.readFileSync(path));
  const host: Host = {
    read(path) {
      const bytes = bytesOf(path);
      return bytes && decoderFor(bytes).decode(bytes);
    },
    isBinary: (path) =>
      !unlessMissing(() => Deno.statSync(path))?.isFile ||
      looksBinary(bytesOf(path) ?? new Uint8Array()),
    list: (path) =>
      unlessMissing(() => [...Deno.readDirSync(path)])?.flatMap((entry) => {
        const { name, isSymlink: isLink } = entry;
        const target = isLink ? unlessMissing(() => Deno.statSync(`${path}/${name}`)) : entry;
        return target ? { name, isFolder: target.isDirectory, isLink } : [];
      }),
    nameOf: (path) => path.replace(/(?<=^|\/)\.(?:\/+|$)/g, ""),
    warn: (message, location) => warn(message, location?.line, location?.file),
  };
  await preload("prism");
  return readApi(paths, options, host).api;
}

function decoderFor(bytes: Uint8Array): TextDecoder {
  const mark = bytes.subarray(0, 2).join();
  const marked = mark === "255,254" ? "utf-16le" : mark === "254,255" ? "utf-16be" : undefined;
  try {
    return new TextDecoder(marked ?? declaredEncoding(bytes));
  } catch {
    return new TextDecoder();
  }
}
