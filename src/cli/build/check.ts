import { equalBytes, NO_BYTES } from "../../base/bytes.ts";
import { DIFF } from "./libraries.ts";
import { quoteShell } from "../../engine/output/quoting.ts";
import { decodeAll, Decoder, encodingNamed } from "../../files/decoder.ts";
import { type FileSystem, readAll } from "../../files/file_system.ts";
import type { HeldFile } from "../../files/held_file_system.ts";
import { isSpecialFile } from "../../files/os.ts";
import { paths } from "../../files/paths.ts";
import { UTF8 } from "../../files/unicode.ts";
import type { Settings } from "../options/settings.ts";
import { Status, UsageError } from "../status.ts";
import { printable, say, standardOutput } from "../terminal.ts";

/** Beyond so many changed lines, finding the shortest diff would take too long. */
const MAX_EDITS = 2000;

/** Compares what a run would have written with what is there. Returns the exit status. */
export function reportStale(
  outputs: readonly HeldFile[],
  disk: FileSystem,
  { settings, refresh }: { settings: Settings; refresh: readonly string[] },
): number {
  if (outputs.length === 0 && !settings.inPlace && settings.tag === undefined) {
    throw new UsageError("There is no output file to check", { hint: "name one with -o or -g" });
  }
  let stale = 0;
  for (const { path, bytes } of outputs.filter(({ path }) => !isSpecialFile(path))) {
    const reader = disk.open(path);
    const old = reader && readAll(reader);
    if (old && equalBytes(old, bytes)) continue;
    stale++;
    say(`${printable(path)}: ${old ? "stale" : "missing"}\n`);
    const hidden = settings.sandbox?.denyRead
      .some((denied) => paths.within(disk.realPath(denied), disk.realPath(path)));
    if (settings.diff && !hidden) {
      standardOutput().write(UTF8.encode(unifiedDiff(path, old, bytes, settings)));
    }
  }
  if (stale === 0) return Status.done;
  const command = refresh.map((word) => /^[\w@%+=:,./-]+$/.test(word) ? word : quoteShell(word));
  const count = stale === 1 ? "1 output is" : `${stale} outputs are`;
  say(`${count} out of date. To refresh, run: ${printable(["mucgly", ...command].join(" "))}\n`);
  return Status.stale;
}

function unifiedDiff(
  path: string,
  old: Uint8Array | undefined,
  fresh: Uint8Array,
  { encoding }: Settings,
): string {
  const named = encoding === undefined ? UTF8 : encodingNamed(encoding);
  // A UTF-8 mark stays in the text, so that `patch` can apply the diff.
  const [before, after] = [old ?? NO_BYTES, fresh].map((bytes) =>
    named === UTF8 && bytes[0]! < 0xfe || bytes.length % 2 && bytes[0]! >= 0xfe
      ? UTF8.decode(bytes)
      : decodeAll(new Decoder(path, named), bytes)
  ) as [string, string];
  const { structuredPatch, formatPatch, FILE_HEADERS_ONLY } = DIFF.module;
  const names = [old ? paths.slashed(path) : "/dev/null", paths.slashed(path)] as const;
  const patch = structuredPatch(...names, before, after, undefined, undefined, {
    context: 3,
    maxEditLength: MAX_EDITS,
  });
  if (patch) return formatPatch(patch, FILE_HEADERS_ONLY);

  const side = (a: string, b: string) => structuredPatch(...names, a, b);
  const [removal, addition] = [side(before, ""), side("", after)];
  const [gone, come] = [removal.hunks[0], addition.hunks[0]];
  const hunk = {
    oldStart: 1,
    oldLines: gone?.oldLines ?? 0,
    newStart: 1,
    newLines: come?.newLines ?? 0,
    lines: [...gone?.lines ?? [], ...come?.lines ?? []],
  };
  return formatPatch({ ...removal, hunks: [hunk] }, FILE_HEADERS_ONLY);
}
