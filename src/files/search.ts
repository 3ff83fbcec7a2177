/** Looks for a file in a list of folders. */
import { Fault } from "../base/fault.ts";
import { type FileReader, type FileSystem, Refusal } from "./file_system.ts";
import { paths } from "./paths.ts";

export interface FoundFile {
  readonly path: string;
  readonly reader: FileReader;
}

/**
 * Opens the first file called `name` in `folders`. `verb` is for the error, as in "Cannot include".
 */
export function search(
  files: FileSystem,
  verb: string,
  name: string,
  folders: readonly string[],
): FoundFile {
  if (name === "") throw new Fault(`Cannot ${verb} a file without a name`);
  const places = [...new Set(folders.map((folder) => paths.join(folder, name)))];
  const missing: string[] = [];
  let refusal: Refusal | undefined;
  for (const path of places) {
    try {
      const reader = files.open(path);
      if (reader) return { path, reader };
      missing.push(path);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      refusal ??= error;
    }
  }
  if (refusal && missing.length === 0) throw refusal;
  const searched = folders.length > 1 ? ` (looked for ${missing.join(", ")})` : "";
  const message = `Cannot ${verb} "${name}": no such file${searched}`;
  const quoted = /^(["'])(.+)\1$/.exec(name)?.[2];
  const hint = refusal?.hint ?? (quoted && `a command takes the name without quotes: ${quoted}`);
  throw new Fault(refusal ? `${message}. ${refusal.message}` : message, { hint });
}
