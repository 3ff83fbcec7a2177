/** Writes documentation to a folder, without harming files that it did not put there. */
import { Fault } from "../../base/fault.ts";
import { unlessMissing } from "../../base/missing.ts";
import { attempt, quietly } from "../../files/os.ts";
import { OUTPUT_MARK } from "../../rdoc/sources/find_files.ts";

/** This file marks a folder as ours, and lists the files that the last site put there. */
const MANIFEST = ".mucgly-rdoc";
/** RDoc and Rake expect a time in `created.rid`. A fixed one keeps the output reproducible. */
const STAMP = "Thu, 01 Jan 1970 00:00:00 +0000\n";

/** A folder that documentation is written to. */
export class OutputFolder {
  readonly #madeFolders = new Set<string>();
  readonly #written = new Set<string>();
  readonly #previous: string[];
  /**
   * Whether the folder gets our mark. A store that another program made does not, because a later
   * run could then write a site over it.
   */
  readonly #isOwn: boolean;

  /**
   * Refuses a folder that already holds files, unless it is ours, it has a file named `alsoOwned`,
   * or `isForced` is set.
   */
  constructor(readonly path: string, isForced: boolean, alsoOwned?: string) {
    const read = <T>(action: () => T) => attempt("read", path, () => unlessMissing(action));
    if (read(() => Deno.statSync(path))?.isFile) {
      throw new Fault(`Cannot write to "${path}": it is not a folder`);
    }
    const names = read(() => [...Deno.readDirSync(path)].map(({ name }) => name)) ?? [];
    const isShared = names.some((name) => name === alsoOwned);
    this.#isOwn = names.length === 0 || names.includes(MANIFEST) || (isForced && !isShared);
    if (!this.#isOwn && !isShared) {
      const reason = "it holds files, and mucgly --rdoc did not make it";
      throw new Fault(`Cannot write to "${path}": ${reason}`, {
        hint: "name another folder with --op, move this one away, or use --force-output",
      });
    }
    const listed = read(() => Deno.readTextFileSync(`${path}/${MANIFEST}`)) ?? "";
    this.#previous = listed.split("\n").filter((name) =>
      name !== "" && !/(?:^|[/\\])\.\.(?:$|[/\\])/.test(name)
    );
  }

  write(name: string, content: string | Uint8Array): void {
    // The folder is marked first, so that the next run accepts it even if this one is cut short.
    if (this.#written.size === 0 && this.#isOwn) this.#writeList(this.#previous);
    this.#written.add(name);
    this.#put(name, content);
  }

  remove(name: string): void {
    const path = `${this.path}/${name}`;
    attempt("write", path, () => unlessMissing(() => Deno.removeSync(path)));
  }

  /** Ends a run that adds to what is there. */
  finish(): void {
    this.#put(OUTPUT_MARK, STAMP);
  }

  /** Ends a run that replaces the previous site, and removes the files that only that site had. */
  replace(): void {
    for (const name of this.#previous.filter((name) => !this.#written.has(name))) {
      this.remove(name);
      const names = name.split("/");
      // Only an empty folder can be removed.
      while (names.pop() && names.length > 0) {
        quietly(() => Deno.removeSync(`${this.path}/${names.join("/")}`));
      }
    }
    this.#writeList([...this.#written].sort());
    this.finish();
  }

  #writeList(names: readonly string[]): void {
    this.#put(MANIFEST, names.map((name) => `${name}\n`).join(""));
  }

  #put(name: string, content: string | Uint8Array): void {
    const path = `${this.path}/${name}`;
    const folder = path.slice(0, path.lastIndexOf("/"));
    attempt("write", path, () => {
      if (!this.#madeFolders.has(folder)) Deno.mkdirSync(folder, { recursive: true });
      this.#madeFolders.add(folder);
      if (typeof content === "string") Deno.writeTextFileSync(path, content);
      else Deno.writeFileSync(path, content);
    });
  }
}
