/** Decides which files a sandboxed job may read and write. */
import type { CreateOptions, FileSystem, FileWriter } from "../../files/file_system.ts";
import { tryStat } from "../../files/os.ts";
import { PathSet } from "../../files/path_set.ts";
import { paths } from "../../files/paths.ts";
import {
  type Advice,
  type Permissions,
  PermittedFileSystem,
} from "../../files/permitted_file_system.ts";
import { namedFiles, type Plan, STANDARD } from "../build/plan.ts";
import type { Settings } from "../options/settings.ts";

const advise: Advice = (access, path, denied) =>
  denied
    ? `--deny-${access} forbids it`
    : `the sandbox does not allow it; give --allow-${access}=${path}`;

/** Wraps `files`, so that a template can use only what the permission flags allow. */
export function permitted(files: FileSystem, settings: Settings, plan: Plan): SandboxFileSystem {
  const { allowRead, allowWrite, denyRead, denyWrite } = settings.sandbox!;
  const steps = plan.steps.filter(({ input }) => input !== STANDARD);
  const folders = steps.map(({ input, folder }) => folder ?? paths.dirname(input));
  const read = [
    ...steps.map(({ input, folder }) => folder ?? input),
    ...namedFiles(settings),
    ...settings.includeDirs,
    ...allowRead ?? folders,
  ];
  const outputs = plan.steps
    .filter(({ output, base }) => base === undefined || isInsideWithoutLinks(files, base, output!))
    .map(({ output }) => output);
  const write = [plan.shared, ...outputs, ...allowWrite]
    .filter((path): path is string => path !== undefined && path !== STANDARD);
  const unconfined = formatterFiles(settings).map((path) => files.realPath(path));
  const permissions = {
    read: [...new Set(read)],
    write,
    denyRead,
    denyWrite: [...denyWrite, ...unconfined],
  };
  const advice: Advice = (access, path, denied) =>
    access === "write" && unconfined.includes(files.realPath(path))
      ? "--formatter names it, and runs outside the sandbox"
      : advise(access, path, denied);
  return new SandboxFileSystem(files, permissions, advice, settings);
}

/**
 * Lists the programs and scripts that formatters name. They must not be writable, because a
 * template that replaced one would get its own code run outside the sandbox.
 */
function formatterFiles({ formatters }: Settings): string[] {
  return formatters.flatMap(({ words, folder }) =>
    words.flatMap((word, index) => {
      const path = paths.join(folder, word);
      const isFile = index === 0 ? /[\\/]/.test(word) : word !== "" && tryStat(path)?.isFile;
      return isFile ? [path] : [];
    })
  );
}

/** Adds the rules for the files of `:file` to those of the permission flags. */
export class SandboxFileSystem extends PermittedFileSystem {
  constructor(
    inner: FileSystem,
    permissions: Permissions,
    advice: Advice,
    readonly settings: Settings,
  ) {
    super(inner, permissions, advice);
  }

  override create(path: string, options?: CreateOptions): FileWriter {
    const isAllowed = options?.isItem && this.allowsItem(path);
    return isAllowed ? this.inner.create(path, options) : super.create(path, options);
  }

  /** Whether `:file` may write this path, and so whether a manifest may remove it. */
  allowsItem(path: string): boolean {
    const { outDir, check } = this.settings;
    const real = this.inner.realPath(path);
    if (this.denies("write", real)) return false;
    return this.permits("write", real) || check && this.permits("read", real) ||
      outDir !== undefined && isInsideWithoutLinks(this.inner, outDir, path);
  }
}

/**
 * Whether `path` is within `folder`, with no symlink between them. This is checked for outputs that
 * the user did not type, since the templates' author could plant a symlink to redirect one.
 */
function isInsideWithoutLinks(files: FileSystem, folder: string, path: string): boolean {
  const realFolder = files.realPath(folder);
  const spelt = paths.below(absolute(folder), absolute(path)) ??
    paths.below(realFolder, absolute(path));
  if (spelt === undefined) return false;
  const expected = paths.join(realFolder, spelt);
  return new PathSet(files, [paths.comparable(expected)]).has(
    paths.comparable(files.realPath(path)),
  );
}

function absolute(path: string): string {
  return paths.join(Deno.cwd(), path);
}
