/** The files that go into a site as they are: styles, what `--copy-files` names, and images. */
import { Fault } from "../../base/fault.ts";
import { DiskFileSystem } from "../../files/disk_file_system.ts";
import { readAll } from "../../files/file_system.ts";
import { granted, look, quietly } from "../../files/os.ts";
import { paths } from "../../files/paths.ts";
import { IMAGE } from "../../rdoc/markup/read/link_markup.ts";
import { OUTPUT_MARK } from "../../rdoc/sources/find_files.ts";

const disk = new DiskFileSystem();

export class StaticFiles {
  /** By their path in the site. */
  readonly files = new Map<string, string | Uint8Array>();
  readonly #root: string;

  /** Each of `copied` is a file, or a folder whose content is wanted. `root` is the project's folder. */
  constructor(copied: readonly string[], root: string = ".") {
    this.#root = root;
    for (const path of copied) {
      const found = look(path);
      if (found?.isFile) this.files.set(paths.basename(path), bytesOf(path));
      else if (found?.isDirectory) {
        filesBelow(path).forEach((bytes, name) => this.files.set(name, bytes));
      } else throw new Fault(`Cannot copy "${path}": no such file or folder`);
    }
  }

  /** Adds a file, unless `--copy-files` has given one of that name. */
  offer(name: string, content: string | Uint8Array): void {
    if (!this.files.has(name)) this.files.set(name, content);
  }

  /** Whether the site has an image at `name`. The project's image of that name is copied there. */
  provideImage(name: string): boolean {
    if (this.files.has(name)) return true;
    const path = `${this.#root}/${name}`;
    if (/(?:^|[/\\])\.\.[/\\]/.test(name) || !granted("read", path) || !look(path)?.isFile) {
      return false;
    }
    // A link must not publish a file from outside the project, or one that is no image.
    const [root, real] = [this.#root, path].map((path) => quietly(() => disk.realPath(path)));
    if (!root || !real || !paths.within(root, real) || !IMAGE.test(real)) return false;
    this.files.set(name, bytesOf(path));
    return true;
  }
}

function bytesOf(path: string): Uint8Array {
  return readAll(disk.open(path)!);
}

/** The files below `folder`, less dot files, linked folders and the output of earlier runs. */
export function filesBelow(folder: string): Map<string, Uint8Array> {
  const files = new Map<string, Uint8Array>();
  const visit = (prefix: string) => {
    const entries = disk.readFolder(`${folder}/${prefix}`) ?? [];
    if (prefix !== "" && entries.some(({ name }) => name === OUTPUT_MARK)) return;
    for (const { name, isFolder, isLink } of entries) {
      const path = `${folder}/${prefix}${name}`;
      if (name.startsWith(".")) continue;
      if (isFolder && !isLink) visit(`${prefix}${name}/`);
      else if (look(path)?.isFile) files.set(prefix + name, bytesOf(path));
    }
  };
  visit("");
  return files;
}
