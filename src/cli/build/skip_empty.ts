/** Implements `--skip-empty`. */
import { copy } from "../../base/bytes.ts";
import { Decoder, encodingNamed } from "../../files/decoder.ts";
import {
  type CreateOptions,
  type FileSystem,
  type FileWriter,
  WrappedFileSystem,
} from "../../files/file_system.ts";
import { isSpecialFile, quietly, tryStat } from "../../files/os.ts";
import type { Warn } from "../report.ts";

/** Creates a file only once something other than white space is written to it. */
export class SkipEmptyFileSystem extends WrappedFileSystem {
  /** `isListed` tells whether a manifest lists the old file, and so will remove it. */
  constructor(
    inner: FileSystem,
    readonly encoding: string | undefined,
    readonly warn: Warn,
    readonly isListed: (path: string) => boolean,
  ) {
    super(inner);
  }

  override create(path: string, options?: CreateOptions): FileWriter {
    if (isSpecialFile(path)) return super.create(path, options);
    const decoder = new Decoder(path, encodingNamed(this.encoding));
    const waiting: Uint8Array[] = [];
    let writer: FileWriter | undefined;
    /** Holds bytes back until some are not white space. `null` ends the file. */
    const take = (bytes: Uint8Array | null) => {
      if (bytes) waiting.push(copy(bytes));
      if (quietly(() => decoder.decode(bytes).trim()) === "") return;
      writer = super.create(path, options);
      for (const part of waiting.splice(0)) writer.write(part);
    };
    return {
      write: (bytes) => writer ? writer.write(bytes) : take(bytes),
      commit: () => {
        if (!writer) take(null);
        if (writer) writer.commit();
        else this.#warnOfOldFile(path);
      },
      discard: () => writer?.discard(),
    };
  }

  /** Warns that an old file stays, so that nobody takes it for this run's output. */
  #warnOfOldFile(path: string): void {
    if (!tryStat(path)?.size || this.isListed(path)) return;
    this.warn(
      `"${path}" would now be empty, so --skip-empty leaves the old file as it is`,
      "remove it, if it is no longer wanted",
    );
  }
}
