/** Wraps Deno's file calls, to check permissions, complete partial writes and explain failures. */
import { Fault, messageOf } from "../base/fault.ts";
import { isFullyGranted } from "../base/granted.ts";
import { unlessMissing } from "../base/missing.ts";
import { CHUNK_SIZE, type FileReader, type FileWriter, Refusal } from "./file_system.ts";

export type Access = "read" | "write";

const grantedEverywhere: Partial<Record<Access, boolean>> = {};

/** Whether Deno has already granted this access to `path`. The user is never prompted. */
export function granted(name: Access, path: string): boolean {
  // A query is slow, so a permission for all paths is remembered. If a macro revokes it later, the
  // access itself fails.
  return (grantedEverywhere[name] ??= isFullyGranted({ name })) ||
    Deno.permissions.querySync({ name, path }).state === "granted";
}

/** The error for a pipe whose reader has gone away, as `head` does once it has seen enough. */
export class ClosedPipe extends Fault {}

/**
 * Runs `action`, and turns its failure into a `Fault` such as `Cannot read "a.h": …`. `verb` is the
 * word after "Cannot".
 */
export function attempt<T>(
  access: Access,
  path: string,
  action: () => T,
  verb: string = access,
): T {
  try {
    return action();
  } catch (cause) {
    if (cause instanceof Fault) throw cause;
    const failed = `Cannot ${verb} "${path}"`;
    if (cause instanceof Deno.errors.BrokenPipe) throw new ClosedPipe(`${failed}: closed pipe`);
    if (cause instanceof Deno.errors.NotCapable) {
      const flag = /--allow-all/.test(cause.message) ? "--allow-all" : `--allow-${access}=${path}`;
      throw new Refusal(`${failed}: Deno does not allow it`, {
        hint: `give Deno the flag ${flag}`,
        cause,
      });
    }
    const reason = messageOf(cause).replace(/ \(os error \d+\).*/s, "");
    throw new Fault(`${failed}: ${reason.charAt(0).toLowerCase()}${reason.slice(1)}`, { cause });
  }
}

/** Runs a step whose failure changes nothing for the user, such as cleaning up after another. */
export function quietly<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

interface Readable {
  readSync(buffer: Uint8Array): number | null;
}

interface Writable {
  writeSync(bytes: Uint8Array): number;
}

export function writeAll(file: Writable, bytes: Uint8Array): void {
  for (let at = 0; at < bytes.length;) at += whenReady(() => file.writeSync(bytes.subarray(at)));
}

/**
 * Retries `action` while a pipe is busy. Another process may have made a shared pipe non-blocking.
 */
export function whenReady<T>(action: () => T): T {
  for (;;) {
    try {
      return action();
    } catch (error) {
      const busy = error instanceof Deno.errors.WouldBlock ||
        (error as { code?: string }).code === "EAGAIN";
      if (!busy) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
}

/** Returns a reader of `file` in chunks of at most `size` bytes. The reader never closes `file`. */
export function chunkReader(name: string, file: Readable, size: number = CHUNK_SIZE): FileReader {
  let buffer: Uint8Array | undefined;
  return {
    read() {
      const into = buffer ??= new Uint8Array(size);
      const length = attempt("read", name, () => whenReady(() => file.readSync(into)));
      return length === null ? null : into.subarray(0, length);
    },
    close() {},
  };
}

/**
 * A writer without a temporary file, for what cannot be replaced: a device, a pipe or standard
 * output.
 */
export function directWriter(name: string, file: Writable, close?: () => void): FileWriter {
  return {
    write: (bytes) => attempt("write", name, () => writeAll(file, bytes)),
    commit: () => close?.(),
    discard: () => quietly(() => close?.()),
  };
}

/**
 * Returns the `stat` of `path`, or `undefined` if that fails for any reason. A caller that goes on
 * to open the path gets the reason then.
 */
export function tryStat(path: string): Deno.FileInfo | undefined {
  return granted("read", path)
    ? quietly(() => unlessMissing(() => Deno.statSync(path)))
    : undefined;
}

/** Whether `path` is a device or a pipe. Those have no content to compare, and a read may block. */
export function isSpecialFile(path: string): boolean {
  const info = tryStat(path);
  return info !== undefined && !info.isFile && !info.isDirectory;
}

/** A text that changes whenever the file does. It is empty for a missing file. */
export function fingerprint(path: string): string {
  const info = tryStat(path);
  return info?.isFile ? JSON.stringify([info.ino, info.size, info.mtime, info.ctime]) : "";
}

/** Whether `path` is one of the system's names for a stream, such as `/dev/null`. */
export function namesStream(path: string): boolean {
  return /^\/(?:dev\/(?:null|tty|stdout|stderr|fd\/\d+)|proc\/self\/fd\/\d+)$/.test(path);
}
