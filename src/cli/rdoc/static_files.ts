/** Collects the files that are copied into a site: styles, images, and those of `--copy-files`. */
import { Fault } from "../../base/fault.ts";
import { DiskFileSystem } from "../../files/disk_file_system.ts";
import { readAll } from "../../files/file_system.ts";
import { granted, quietly, tryStat } from "../../files/os.ts";
import { paths } from "../../files/paths.ts";
import { IMAGE } from "../../rdoc/markup/read/link_markup.ts";
import { OUTPUT_MARK } from "../../rdoc/sources/find_files.ts";
import { inertSvg } from "./inert_svg.ts";

const disk = new DiskFileSystem();

export class StaticFiles {
  /** The content of each file that must be written, by its path in the site. */
  readonly files = new Map<string, string | Uint8Array>();
  /** The files whose source is already at its place in the site. They are the user's, not ours. */
  readonly #inPlace = new Set<string>();

  /**
   * Each of `copied` is a file, or a folder whose content is wanted. `output` is the site's folder,
   * and `root` is the project's.
   */
  constructor(copied: readonly string[], readonly output: string, readonly root: string = ".") {
    for (const path of copied) {
      const found = tryStat(path);
      if (found?.isFile) this.#copy(paths.basename(path), path, bytesOf(path));
      else if (found?.isDirectory) {
        filesBelow(path).forEach((bytes, name) => this.#copy(name, `${path}/${name}`, bytes));
      } else throw new Fault(`Cannot copy "${path}": no such file or folder`);
    }
  }

  /** Adds a file, unless one of that name was given before. */
  offer(name: string, content: string | Uint8Array): void {
    if (!this.files.has(name)) this.files.set(name, content);
  }

  /** Adds the project's image `name` to the site if need be, and tells whether the site has it. */
  provideImage(name: string): boolean {
    if (this.files.has(name) || this.#inPlace.has(name)) return true;
    const path = `${this.root}/${name}`;
    if (/(?:^|[/\\])\.\.[/\\]/.test(name) || !granted("read", path) || !tryStat(path)?.isFile) {
      return false;
    }
    // A symlink must not publish a file from outside the project, or one that is not an image.
    const [root, real] = [this.root, path].map(realPathOf);
    if (!root || !real || !paths.within(root, real) || !IMAGE.test(real)) return false;
    this.#copy(name, path, /\.svg$/i.test(name) ? inertSvg(bytesOf(path)) : bytesOf(path));
    return true;
  }

  /**
   * Adds a file to the site, unless `source` already is that file of the site. A later run would
   * remove such a file as stale, if this run listed it as a copy.
   */
  #copy(name: string, source: string, content: string | Uint8Array): void {
    const real = realPathOf(source);
    if (real && real === realPathOf(`${this.output}/${name}`)) this.#inPlace.add(name);
    else this.files.set(name, content);
  }
}

function realPathOf(path: string): string | undefined {
  return quietly(() => disk.realPath(path));
}

function bytesOf(path: string): Uint8Array {
  return readAll(disk.open(path)!);
}

/**
 * Reads the files below `folder`, except dot files, linked folders and the output of earlier runs.
 */
export function filesBelow(folder: string): Map<string, Uint8Array> {
  const files = new Map<string, Uint8Array>();
  const visit = (prefix: string) => {
    const entries = disk.readFolder(`${folder}/${prefix}`) ?? [];
    if (prefix !== "" && entries.some(({ name }) => name === OUTPUT_MARK)) return;
    for (const { name, isFolder, isLink } of entries) {
      const path = `${folder}/${prefix}${name}`;
      if (name.startsWith(".")) continue;
      if (isFolder && !isLink) visit(`${prefix}${name}/`);
      else if (tryStat(path)?.isFile) files.set(prefix + name, bytesOf(path));
    }
  };
  visit("");
  return files;
}
