/** Writes unified diffs that `patch -p0` and `git apply -p0` can apply. */
import { decodeAll, encodingNamed } from "../../files/decoder.ts";
import { quietly } from "../../files/os.ts";
import { UTF8 } from "../../files/unicode.ts";
import { printable } from "../terminal.ts";
import { structuredPatch } from "npm:diff@9.0.0";

/** Beyond so many changed lines, finding the shortest diff would take too long. */
const MAX_EDITS = 2000;

/**
 * Returns the diff of one file. `old` is absent for a missing file, and `fresh` for a file that is
 * to be removed. The diff's lines keep the file's own bytes in any encoding, because the diff would
 * not apply otherwise. They are decoded only for a terminal.
 */
export function unifiedDiff(
  name: string,
  old: Uint8Array | undefined,
  fresh: Uint8Array | undefined,
  encoding: string | undefined,
): Uint8Array {
  // No hunk can make an empty file, and Git's header for one would not suit both tools. So the
  // file is made with a line, which a second patch removes. Removing an empty file is the reverse.
  if (!old?.length && !fresh?.length) {
    return UTF8.encode(filePatch(name, old && "", "\n") + filePatch(name, "\n", fresh && ""));
  }
  const isTerminal = Deno.stdout.isTerminal();
  const named = encodingNamed(encoding);
  const text = (bytes: Uint8Array) =>
    (isTerminal && quietly(() => decodeAll(name, named, bytes))) || UTF8.decode(bytes);
  const patch = filePatch(name, old && text(old), fresh && text(fresh));
  return UTF8.encode(isTerminal ? printable(patch.replaceAll("\r\n", "\n")) : patch);
}

function filePatch(name: string, before: string | undefined, after: string | undefined): string {
  const title = (text: string | undefined) => text === undefined ? "/dev/null" : label(name);
  const header = `--- ${title(before)}\n+++ ${title(after)}\n`;
  const range = (start: number, lines: number) => `${lines === 0 ? start - 1 : start},${lines}`;
  return header +
    hunks(before ?? "", after ?? "").map((hunk) =>
      `@@ -${range(hunk.oldStart, hunk.oldLines)} +${range(hunk.newStart, hunk.newLines)} @@\n` +
      `${hunk.lines.join("\n")}\n`
    ).join("");
}

function hunks(before: string, after: string) {
  const options = { context: 3, maxEditLength: MAX_EDITS };
  const patch = structuredPatch("", "", before, after, undefined, undefined, options);
  if (patch) return patch.hunks;
  const [gone, come] = [side("-", before), side("+", after)];
  const lines = [...gone.lines, ...come.lines];
  return [{ oldStart: 1, oldLines: gone.count, newStart: 1, newLines: come.count, lines }];
}

/** Returns every line of `text` with `sign` in front, for a hunk that replaces the whole file. */
function side(sign: string, text: string): { count: number; lines: string[] } {
  const lines = text.split("\n").map((line) => sign + line);
  if (lines.at(-1) === sign) return { count: lines.length - 1, lines: lines.slice(0, -1) };
  return { count: lines.length, lines: [...lines, "\\ No newline at end of file"] };
}

/**
 * A file's name in a diff's header. A name with a space is ended by a tab, and an odder one is
 * quoted as in C.
 */
function label(name: string): string {
  if (!/[\p{Cc}"\\]|^ | $/u.test(name)) return name.includes(" ") ? `${name}\t` : name;
  const octal = (character: string) =>
    [...UTF8.encode(character)].map((byte) => `\\${byte.toString(8).padStart(3, "0")}`).join("");
  return `"${name.replace(/["\\]/g, "\\$&").replace(/\p{Cc}/gu, octal)}"`;
}
