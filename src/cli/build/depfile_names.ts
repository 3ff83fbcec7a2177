/**
 * Escapes file names for a depfile. Where Make and Ninja need different escapes, Make's are used.
 */
import { Fault } from "../../base/fault.ts";
import { DiskFileSystem } from "../../files/disk_file_system.ts";
import { glob } from "../../files/glob.ts";
import { quietly } from "../../files/os.ts";
import { paths } from "../../files/paths.ts";
import type { Warn } from "../report.ts";

/** Matches what Make reads as its own syntax, however it is escaped. */
const BEYOND_MAKE = /[\p{Cc};=|]|\\$|^~|\(.*\)$|^\.[A-Z_]+$/u;

/** Matches what makes Ninja 1.11 end a name or keep a backslash, however it is escaped. */
const BEYOND_NINJA = /[&'"`*?^<>]|\\[#:$]|:$/;

/** Escapes a path for both sides of a rule: as a target, and as a prerequisite. */
export function depfileNames(path: string, warn: Warn): { target: string; prerequisite: string } {
  let name = paths.slashed(path);
  const [shown, hint] = [JSON.stringify(path), "Make reads it; for Ninja, rename the file"];
  const refused = BEYOND_MAKE.exec(name)?.[0];
  if (refused !== undefined) {
    const what = JSON.stringify(refused);
    throw new Fault(`Cannot name ${shown} in a depfile: Make has no escape for ${what}`);
  }
  const misread = BEYOND_NINJA.exec(name)?.[0];
  const rival = otherMatch(name);
  if (misread !== undefined || rival !== undefined) {
    const reason = misread !== undefined
      ? `Ninja 1.11 has no escape for ${JSON.stringify(misread)}`
      : `it is escaped, or Make would take it for ${JSON.stringify(rival)}`;
    warn(`Ninja will always rebuild what depends on ${shown}: ${reason}`, hint);
  }
  if (rival !== undefined) name = name.replace(/[\\*?[]/g, "\\$&");

  const drive = paths.root(name).includes(":") ? 2 : 0;
  const escaped = (special: RegExp) =>
    name.slice(0, drive) + name.slice(drive).replace(special, "$1$1\\$2").replaceAll("$", "$$$$");
  // To Make, `&:` is a kind of rule.
  const target = escaped(/(\\*)([ #:%])/g).replace(/&$/, "& ");
  return { target, prerequisite: escaped(/(\\*)([ #:])/g) };
}

/**
 * Finds another file that `name` matches as a glob. Make takes every name for a glob, and Ninja
 * cannot read the escapes that prevent this. So a name is escaped only if it has such a match. A
 * matching file that appears later is newer than the outputs, so Make runs Mucgly again and the
 * depfile is rewritten.
 */
function otherMatch(name: string): string | undefined {
  if (!/[*?[]/.test(name)) return;
  const pattern = name.replace(
    /\\.|[{}()]|\*+/g,
    (part) => part[0] === "*" ? "*" : part[0] === "\\" ? part : `\\${part}`,
  );
  return quietly(() => glob(new DiskFileSystem(), ".", pattern))?.find((path) => path !== name);
}
