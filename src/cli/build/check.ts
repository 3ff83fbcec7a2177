/** Reports the outputs that `--check` finds out of date, and prints the patch of `--diff`. */
import { equalBytes } from "../../base/bytes.ts";
import { quoteShell } from "../../engine/output/quoting.ts";
import { type FileSystem, readAll } from "../../files/file_system.ts";
import type { HeldFile } from "../../files/held_file_system.ts";
import { isSpecialFile } from "../../files/os.ts";
import { paths } from "../../files/paths.ts";
import type { Settings } from "../options/settings.ts";
import { Status, UsageError } from "../status.ts";
import { printable, say, standardOutput } from "../terminal.ts";
import type { Leftover } from "./leftovers.ts";

/** Compares what the jobs would have written with what is there. Returns the exit status. */
export async function reportStale(
  outputs: readonly HeldFile[],
  leftovers: readonly Leftover[],
  disk: FileSystem,
  jobs: readonly Settings[],
  refreshArgs: readonly string[],
): Promise<number> {
  if (outputs.length === 0 && !jobs.some(mayWriteNothing)) {
    throw new UsageError("There is no output file to check", { hint: "name one with -o or -g" });
  }
  const diffJob = jobs.find(({ diff }) => diff);
  const showDiff = async (path: string, old: Uint8Array | undefined, fresh?: Uint8Array) => {
    const real = disk.realPath(path);
    const hidden = diffJob?.sandbox?.denyRead
      .some((denied) => paths.within(disk.realPath(denied), real));
    if (!diffJob || hidden) return;
    const { unifiedDiff } = await import("./diff.ts");
    // The tools that apply a diff refuse `.`, `..`, absolute paths and symlinks.
    const name = paths.below(disk.realPath("."), real) ?? paths.slashed(path);
    standardOutput().write(unifiedDiff(name, old, fresh, diffJob.encoding));
  };
  let stale = leftovers.length;
  for (const { path, bytes, options } of outputs.filter(({ path }) => !isSpecialFile(path))) {
    const reader = disk.open(path);
    const old = reader && readAll(reader);
    const same = old !== undefined && equalBytes(old, bytes);
    if (same && !(options?.forceMode && options.mode !== reader?.mode)) continue;
    stale++;
    say(`${printable(path)}: ${same ? "stale mode" : old ? "stale" : "missing"}\n`);
    if (!same) await showDiff(path, old, bytes);
  }
  for (const { path, kept } of leftovers) {
    say(`${printable(path)}: no longer made\n`);
    const reader = diffJob && !kept && disk.open(path);
    if (reader) await showDiff(path, readAll(reader));
  }
  if (stale === 0) return Status.done;
  const command = refreshArgs.map((word) =>
    /^[\w@%+=:,./-]+$/.test(word) ? word : quoteShell(word)
  );
  const count = stale === 1 ? "1 output is" : `${stale} outputs are`;
  say(`${count} out of date. To refresh, run: ${printable(["mucgly", ...command].join(" "))}\n`);
  return Status.stale;
}

function mayWriteNothing({ inPlace, tag, outDir, skipEmpty, outputs }: Settings): boolean {
  return inPlace !== undefined || tag !== undefined || outDir !== undefined ||
    skipEmpty && outputs.length > 0;
}
