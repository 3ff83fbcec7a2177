import type { FileSystem } from "../../files/file_system.ts";
import { search } from "../../files/search.ts";
import type { Settings } from "../options/settings.ts";
import { STANDARD, type Step } from "./plan.ts";

/** Copies files with their modes. The sandbox holds for these as for templates. */
export async function copyFiles(
  copies: Step[],
  files: FileSystem,
  settings: Settings,
): Promise<void> {
  if (settings.sandbox) {
    const { permitted } = await import("../sandbox/policy.ts");
    files = permitted(files, settings, { steps: copies, copies: [], shared: STANDARD });
  }
  for (const { input, output } of copies) copyFile(files, input, output!);
}

function copyFile(files: FileSystem, input: string, output: string): void {
  const { reader } = search(files, "copy", input, ["."]);
  let writer;
  try {
    writer = files.create(output, { mode: reader.mode, forceMode: reader.mode !== undefined });
    for (let part; (part = reader.read());) writer.write(part);
    writer.commit();
  } catch (error) {
    writer?.discard();
    throw error;
  } finally {
    reader.close();
  }
}
