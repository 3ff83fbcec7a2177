/** Finds out where a path on the disk leads, and what is there, with few calls to the system. */
import { Fault } from "../base/fault.ts";
import { unlessMissing } from "../base/missing.ts";
import { granted } from "./os.ts";
import { paths } from "./paths.ts";

const MAX_LINKS = 40;

export interface Found {
  /** The path with every symlink followed, even a dangling one, as far as Deno allows reading. */
  readonly real: string;
  /** The result of `lstat` on the path, or `undefined` if the file is missing or unreadable. */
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

/** The results of earlier look-ups. They are cached only while {@link lookingOnce} runs. */
let known: { paths: Map<string, Found>; folders: Map<string, Folder> } | undefined;

/**
 * Runs `action`, and caches the look-ups of paths while it runs. Every file system that wraps the
 * disk asks about the same path before a file is made, and without the cache that would cost more
 * than making the file. The action must not run a template's code, make a symlink, or ask about a
 * file that it has written.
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
    const { real } = resolveFolder(path, followed);
    return { real, info: linkInfo(real) };
  }
  const folder = resolveFolder(paths.dirname(path), followed);
  const plain = paths.join(folder.real, name);
  // Deno compares paths as text, and may allow either the real one or the one that was given.
  const permittedPath = granted("read", plain) ? plain : paths.join(paths.dirname(path), name);
  // Each call on a missing file costs an exception, which takes as long as writing a small file.
  const info = folder.isMissing ? undefined : linkInfo(permittedPath);
  // A system that ignores case may store the name in another spelling, which only its `realPath`
  // tells.
  if (!info || !info.isSymlink && Deno.build.os === "linux") return { real: plain, info };
  const existing = unlessMissing(() => Deno.realPathSync(permittedPath));
  if (existing || !info.isSymlink) return { real: existing ?? plain, info };
  if (++followed.links > MAX_LINKS) throw new Fault(`Cannot follow "${plain}": too many symlinks`);
  return {
    real: resolve(paths.join(folder.real, Deno.readLinkSync(permittedPath)), followed).real,
    info,
  };
}

function resolveFolder(path: string, followed: Followed): Folder {
  let folder = known?.folders.get(path);
  if (folder) return folder;
  const isVisible = granted("read", path);
  const existing = isVisible && unlessMissing(() => Deno.realPathSync(path || "."));
  const real = existing || realPathOfUnseen(path, followed);
  // The system cannot find a path such as `missing/../there`, but the folder `there` may exist.
  folder = { real, isMissing: isVisible && !existing && !linkInfo(real) && granted("read", real) };
  known?.folders.set(path, folder);
  return folder;
}

/** The real path of a folder that the system cannot find, or that Deno hides. */
function realPathOfUnseen(path: string, followed: Followed): string {
  const name = paths.basename(path);
  if (name === "") return paths.root(path) || Deno.cwd();
  if (name === "..") return paths.dirname(resolveFolder(paths.dirname(path), followed).real);
  return resolve(path, followed).real;
}

function linkInfo(path: string): Deno.FileInfo | undefined {
  return granted("read", path) ? unlessMissing(() => Deno.lstatSync(path)) : undefined;
}
