/**
 * Finds the files that may include an open document. An included file uses the variables of the
 * file that includes it, so the check must start from that file.
 */
import { type FileSystem, readAll } from "../../files/file_system.ts";
import { quietly, tryStat } from "../../files/os.ts";
import { paths } from "../../files/paths.ts";

/** Limits on the search, which reads files that may have nothing to do with templates. */
const MAX_FILES = 500;
const MAX_SIZE = 256 * 1024;

/**
 * Returns the files that seem to include `path`, directly or not, the outermost first. The search
 * covers the `known` files, the folder of `path` and the folder above that.
 */
export function likelyIncluders(
  path: string,
  known: readonly string[],
  files: FileSystem,
): string[] {
  const folder = paths.dirname(path);
  const neighbours = [folder, paths.dirname(folder)].flatMap((folder) =>
    (quietly(() => files.readFolder?.(folder)) ?? [])
      .filter(({ name, isFolder }) => !isFolder && !/^\.|~$/.test(name))
      .map(({ name }) => paths.join(folder, name)).sort()
  );
  const mentions = [...new Set([...known, ...neighbours])].slice(0, MAX_FILES)
    .filter((file) => (tryStat(file)?.size ?? 0) <= MAX_SIZE)
    .map((file) => {
      const text = quietly(() => new TextDecoder().decode(readAll(files.open(file)!))) ?? "";
      return { file, lines: text.match(/(?::include|pushinput)\b.*/g)?.join("\n") ?? "" };
    });
  const found = new Set([path]);
  for (const included of found) {
    const name = new RegExp(`(?<![\\w.-])${RegExp.escape(paths.basename(included))}(?![\\w.])`);
    for (const { file, lines } of mentions) if (name.test(lines)) found.add(file);
  }
  return [...found].slice(1).reverse();
}
