/** Reads the classes, members and pages of one store. */
import { marshalLoad } from "./marshal_load.ts";
import { type Index, readIndex } from "./index.ts";
import { classFile, INDEX_FILE, methodFile, pageFile } from "./layout.ts";
import { type ClassRecord, type MemberRecord, readClass, readMember } from "./records.ts";
import { listOf, type Value } from "./values.ts";

/** A folder of documentation in the format of Ruby's `ri`. */
export class Store {
  readonly index: Index;

  /**
   * `read` returns the bytes of a file, if it exists. `title` is shown as the source of an entry.
   */
  constructor(
    readonly path: string,
    readonly read: (path: string) => Uint8Array | undefined,
    readonly title: string = path,
  ) {
    this.index = readIndex(this.#load(INDEX_FILE));
  }

  class(name: string): ClassRecord | undefined {
    const value = this.index.modules.has(name) ? this.#load(classFile(name)) : undefined;
    return value === undefined ? undefined : readClass(value);
  }

  /** The names of a class's singleton members, or else of its instance members. */
  memberNames(owner: string, singleton: boolean): readonly string[] {
    return this.index[singleton ? "class_methods" : "instance_methods"].get(owner) ?? [];
  }

  member(owner: string, name: string, singleton: boolean): MemberRecord | undefined {
    const isListed = this.memberNames(owner, singleton).includes(name);
    const value = isListed ? this.#load(methodFile(owner, { name, singleton })) : undefined;
    return value === undefined ? undefined : readMember(value);
  }

  /** The text of a page, as a stored comment. */
  page(name: string): Value | undefined {
    return listOf(this.#load(pageFile(name)))[3];
  }

  #load(name: string): Value | undefined {
    const bytes = this.read(`${this.path}/${name}`);
    return bytes && marshalLoad(bytes, `${this.path}/${name}`);
  }
}
