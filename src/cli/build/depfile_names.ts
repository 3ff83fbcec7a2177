/** File names in a depfile. Make and Ninja read it by different rules; where they part, Make wins. */
import { Fault } from "../../base/fault.ts";
import { DiskFileSystem } from "../../files/disk_file_system.ts";
import { glob } from "../../files/glob.ts";
import { quietly } from "../../files/os.ts";
import { paths } from "../../files/paths.ts";
import type { Warn } from "../report.ts";

/** What would turn into Make's syntax, however it is written. */
const BEYOND_MAKE = /[\p{Cc};=|]|\\$|^~|\(.*\)$|^\.[A-Z_]+$/u;

/** Where Ninja 1.11 ends a name or keeps a backslash, however it is written. */
const BEYOND_NINJA = /[&'"`*?^<>]|\\[#:$]|:$/;

/** A name on either side of a rule's colon. */
export function spell(path: string, warn: Warn): { target: string; prerequisite: string } {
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
 * Make takes every name for a glob, and Ninja has no escape for that. So a name stays plain while
 * it matches no other file. One that appears later is newer than the outputs, and gets them rebuilt.
 */
function otherMatch(name: string): string | undefined {
  if (!/[*?[]/.test(name)) return;
  const pattern = name.replace(
    /\\.|[{}()]|\*+/g,
    (part) => part[0] === "*" ? "*" : part[0] === "\\" ? part : `\\${part}`,
  );
  return quietly(() => glob(new DiskFileSystem(), ".", pattern))?.find((path) => path !== name);
}
