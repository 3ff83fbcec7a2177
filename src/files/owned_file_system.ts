/** Keeps the jobs and copies of one build from replacing each other's files. */
import { Fault } from "../base/fault.ts";
import {
  type CreateOptions,
  type FileSystem,
  type FileWriter,
  WrappedFileSystem,
} from "./file_system.ts";
import { isSpecialFile } from "./os.ts";

/** Refuses to write a file that another owner has written. */
export class OwnedFileSystem extends WrappedFileSystem {
  /**
   * `owners` maps each real path to its owner, and is shared by the whole build. `owner` describes
   * the files of this wrapper in messages, as in "a copy of job 2".
   */
  constructor(inner: FileSystem, readonly owners: Map<string, string>, readonly owner: string) {
    super(inner);
  }

  override create(path: string, options?: CreateOptions): FileWriter {
    const real = this.realPath(path);
    const other = this.owners.get(real) ?? this.owner;
    if (other !== this.owner && !isSpecialFile(path)) {
      throw new Fault(`Cannot write "${path}": it is ${other}, and also ${this.owner}`);
    }
    this.owners.set(real, this.owner);
    return super.create(path, options);
  }
}
