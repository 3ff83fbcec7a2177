/**
 * Reads and writes the text of a manifest. Users store it, so version 1 must never change: see
 * "Manifest format" in docs/build.md.
 */
import { Fault } from "../../base/fault.ts";
import { SourceText } from "../../base/source_text.ts";
import { paths } from "../../files/paths.ts";

/** The SHA-256 hash of each file in hexadecimal, by its path from the manifest's folder. */
export type Entries = Map<string, string>;

const HEADER = "# mucgly manifest v1";

/** `sha256sum` escapes these characters in a name, and then starts the line with a backslash. */
const ESCAPES: Record<string, string> = { "\\": "\\\\", "\n": "\\n", "\r": "\\r" };
const UNESCAPED: Record<string, string> = { "\\": "\\", "n": "\n", "r": "\r" };

export function formatManifest(entries: Entries): string {
  const lines = [...entries.keys()].sort().map((name) => {
    const escaped = name.replace(/[\\\n\r]/g, (character) => ESCAPES[character]!);
    // To `sha256sum`, a lone dash is standard input.
    return `${escaped === name ? "" : "\\"}${entries.get(name)}  ${name === "-" ? "./-" : escaped}`;
  });
  return [HEADER, ...lines, ""].join("\n");
}

/** Parses a manifest. CRLF is accepted too, since Git may check a manifest out that way. */
export function parseManifest(file: string, text: string): Entries {
  const [first = "", ...lines] = text.split("\n");
  if (first.trimEnd() !== HEADER) {
    throw new Fault(`Cannot use "${file}" as the manifest: its first line is not "${HEADER}"`, {
      hint: /^# mucgly manifest v(?!1\b)\d/.test(first)
        ? "a newer Mucgly may have written it"
        : "name another file, or remove this one",
    });
  }
  const entries: Entries = new Map();
  let start = first.length + 1;
  for (const line of lines) {
    const refuse = (message: string): never => {
      throw new Fault(message, {
        location: new SourceText(file, text).locate(start),
        hint: "remove the line, or restore the manifest",
      });
    };
    if (line.trim() !== "") {
      const [, isEscaped, hash, typed] = /^(\\?)([\da-f]{64}) [ *]([^\0]+?)\r?$/i.exec(line) ??
        refuse("This line of the manifest is not a SHA-256 hash and a path");
      const path = isEscaped ? typed!.replace(/\\([\\nr])/g, (_, key) => UNESCAPED[key]!) : typed!;
      const names = paths.names(path);
      if (paths.root(path) !== "" || names.length === 0 || names.includes("..")) {
        refuse(`The entry "${path}" is outside the manifest's folder`);
      }
      entries.set(names.join("/"), hash!.toLowerCase());
    }
    start += line.length + 1;
  }
  return entries;
}
