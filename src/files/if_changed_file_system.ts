/** Implements `--if-changed`. */
import { equalBytes, NO_BYTES } from "../base/bytes.ts";
import { type CreateOptions, type FileWriter, WrappedFileSystem } from "./file_system.ts";
import { isSpecialFile } from "./os.ts";

/**
 * Leaves a file untouched if its new content equals the old. Each piece is compared with the old
 * file as it is written.
 */
export class IfChangedFileSystem extends WrappedFileSystem {
  override create(path: string, options?: CreateOptions): FileWriter {
    const writer = super.create(path, options);
    let old = isSpecialFile(path) ? undefined : super.open(path);
    let unread = NO_BYTES;
    const stopComparing = () => {
      old?.close();
      old = undefined;
    };
    if (options?.forceMode && options.mode !== old?.mode) stopComparing();
    return {
      write(bytes) {
        writer.write(bytes);
        while (old && bytes.length > 0) {
          if (unread.length === 0) unread = old.read() ?? NO_BYTES;
          const length = Math.min(unread.length, bytes.length);
          if (length === 0 || !equalBytes(unread.subarray(0, length), bytes.subarray(0, length))) {
            stopComparing();
          }
          [unread, bytes] = [unread.subarray(length), bytes.subarray(length)];
        }
      },
      commit() {
        const same = old !== undefined && unread.length === 0 && old.read() === null;
        stopComparing();
        if (same) writer.discard();
        else writer.commit();
      },
      discard() {
        stopComparing();
        writer.discard();
      },
    };
  }
}
