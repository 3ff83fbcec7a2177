import { Fault } from "../../base/fault.ts";
import { type FileSystem, writeWhole } from "../../files/file_system.ts";
import { isSpecialFile } from "../../files/os.ts";
import { paths } from "../../files/paths.ts";
import type { RecordingFileSystem } from "../../files/recording_file_system.ts";
import { type Plan, STANDARD } from "./plan.ts";
import type { Settings } from "../options/settings.ts";
import { UsageError } from "../status.ts";

/**
 * Writes one rule: every output depends on all that was read, since one environment spans the run.
 * Each prerequisite also gets an empty rule, so that deleting it does not stop `make`.
 */
export function writeDepfile(
  { depfile, depTarget }: Settings,
  plan: Plan,
  record: RecordingFileSystem,
  files: FileSystem,
): void {
  // Ninja wants the rule to start with the first output of its build statement.
  const planned = [plan.shared, ...plan.steps.map(({ output }) => output)];
  const targets = [...new Set([depTarget, ...planned, ...record.written])]
    .filter((path): path is string =>
      path !== undefined && path !== STANDARD && !isSpecialFile(path)
    );
  if (targets.length === 0 && plan.steps.length > 0) {
    throw new UsageError("The depfile has no target", { hint: "name one with --dep-target" });
  }
  const sources = record.foreign(record.read)
    .filter((path) => !targets.includes(path) && !isSpecialFile(path));
  const rule = `${targets.map((path) => escaped(path, true)).join(" ")}:` +
    sources.map((path) => ` \\\n  ${escaped(path, false)}`).join("");
  const phonies = sources.map((path) => `\n${escaped(path, true)}:\n`).join("");
  const text = targets.length === 0 ? "" : `${rule}\n${phonies}`;
  writeWhole(files.create(depfile!), new TextEncoder().encode(text));
}

/** A name as both Make and Ninja read it. One that would turn into Make's syntax is refused. */
function escaped(path: string, isTarget: boolean): string {
  const name = paths.slashed(path);
  const character = /[\p{Cc};=|]|\\$|^~|\(.*\)$|^\.[A-Z_]+$/u.exec(name)?.[0];
  if (character !== undefined) {
    const what = JSON.stringify(character);
    throw new Fault(
      `Cannot name ${JSON.stringify(path)} in a depfile: Make has no escape for ${what}`,
    );
  }
  const drive = paths.root(name).includes(":") ? 2 : 0;
  const special = isTarget ? /(\\*)([ #:%])/g : /(\\*)([ #:])/g;
  return name.slice(0, drive) +
    name.slice(drive).replace(special, "$1$1\\$2").replaceAll("$", "$$$$");
}
