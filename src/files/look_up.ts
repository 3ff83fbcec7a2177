/** Finds out where a path on the disk leads, and what is there, with few calls to the system. */
import { Fault } from "../base/fault.ts";
import { unlessMissing } from "../base/missing.ts";
import { granted } from "./os.ts";
import { paths } from "./paths.ts";

const MAX_LINKS = 40;

export interface Found {
  /** The path with every symlink followed, dangling ones too, as far as Deno allows reading. */
  readonly real: string;
  /** What the path itself is: a symlink is not followed. Absent if it is missing or unreadable. */
  readonly info: Deno.FileInfo | undefined;
}

interface Folder {
  readonly real: string;
  readonly isMissing: boolean;
}

/** How many symlinks one look-up has followed. */
interface Followed {
  links: number;
}

/** The answers so far, while {@link lookingOnce} runs. */
let known: { paths: Map<string, Found>; folders: Map<string, Folder> } | undefined;

/**
 * Runs `action`, and looks each path up only once during it. Every file system that wraps the disk
 * asks about the same path before a file is made, and that would cost more than making it. The
 * action must not run a template's code, make a symlink, or ask about a file that it has written.
 */
export function lookingOnce<T>(action: () => T): T {
  const outer = known;
  known ??= { paths: new Map(), folders: new Map() };
  try {
    return action();
  } finally {
    known = outer;
  }
}

export function lookUp(path: string): Found {
  const found = known?.paths.get(path) ?? resolve(path, { links: 0 });
  known?.paths.set(path, found);
  return found;
}

function resolve(path: string, followed: Followed): Found {
  const name = paths.basename(path);
  if (name === "" || name === "..") {
    const { real } = folderAt(path, followed);
    return { real, info: linkInfo(real) };
  }
  const folder = folderAt(paths.dirname(path), followed);
  const plain = paths.join(folder.real, name);
  // Deno compares paths as text, and may allow either the real one or the one that was given.
  const way = granted("read", plain) ? plain : paths.join(paths.dirname(path), name);
  // Each call on a missing file costs an exception, which takes as long as writing a small file.
  const info = folder.isMissing ? undefined : linkInfo(way);
  // A system that ignores case may store the name in another spelling, which only its `realPath`
  // tells.
  if (!info || !info.isSymlink && Deno.build.os === "linux") return { real: plain, info };
  const existing = unlessMissing(() => Deno.realPathSync(way));
  if (existing || !info.isSymlink) return { real: existing ?? plain, info };
  if (++followed.links > MAX_LINKS) throw new Fault(`Cannot follow "${plain}": too many symlinks`);
  return { real: resolve(paths.join(folder.real, Deno.readLinkSync(way)), followed).real, info };
}

function folderAt(path: string, followed: Followed): Folder {
  let folder = known?.folders.get(path);
  if (folder) return folder;
  const isVisible = granted("read", path);
  const existing = isVisible && unlessMissing(() => Deno.realPathSync(path || "."));
  const real = existing || missingFolder(path, followed);
  // The system cannot find `missing/../there`, but the folder that it stands for may exist.
  folder = { real, isMissing: isVisible && !existing && !linkInfo(real) && granted("read", real) };
  known?.folders.set(path, folder);
  return folder;
}

/** The real path of a folder that the system cannot find, or that Deno hides. */
function missingFolder(path: string, followed: Followed): string {
  const name = paths.basename(path);
  if (name === "") return paths.root(path) || Deno.cwd();
  if (name === "..") return paths.dirname(folderAt(paths.dirname(path), followed).real);
  return resolve(path, followed).real;
}

function linkInfo(path: string): Deno.FileInfo | undefined {
  return granted("read", path) ? unlessMissing(() => Deno.lstatSync(path)) : undefined;
}
