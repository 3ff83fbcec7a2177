/** Implements `--copy`. */
import type { FileSystem } from "../../files/file_system.ts";
import { lookingOnce } from "../../files/look_up.ts";
import { search } from "../../files/search.ts";
import type { Settings } from "../options/settings.ts";
import { Progress } from "../progress.ts";
import type { Terminal } from "../terminal.ts";
import { type PlanStep, STANDARD } from "./plan.ts";

/** Copies files with their modes. The sandbox limits copies as it limits templates. */
export async function copyFiles(
  copies: PlanStep[],
  files: FileSystem,
  settings: Settings,
  terminal: Terminal,
): Promise<void> {
  if (settings.sandbox) {
    const { permitted } = await import("../sandbox/policy.ts");
    files = permitted(files, settings, { steps: copies, copies: [], shared: STANDARD });
  }
  const progress = terminal.progress ? new Progress(copies.length) : undefined;
  try {
    // No two copies share a path, and none makes a symlink, so no copy outdates a look-up.
    lookingOnce(() => {
      for (const [index, { input, output }] of copies.entries()) {
        progress?.update(index, input);
        copyFile(files, input, output!);
      }
    });
  } finally {
    progress?.wipe();
  }
}

function copyFile(files: FileSystem, input: string, output: string): void {
  const { reader } = search(files, "copy", input, ["."]);
  let writer;
  try {
    const options = { mode: reader.mode, forceMode: reader.mode !== undefined };
    writer = files.create(output, options);
    for (let part; (part = reader.read());) writer.write(part);
    writer.commit();
  } catch (error) {
    writer?.discard();
    throw error;
  } finally {
    reader.close();
  }
}
