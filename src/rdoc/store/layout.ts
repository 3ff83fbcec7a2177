/** Gives the paths of the files within a store. */

export const INDEX_FILE = "cache.ri";

/**
 * The folder of a class. Dots and slashes are replaced, so that no name can lead out of the store.
 */
function folderOf(name: string): string {
  return name.split("::").map((part) => part.replace(/^$|[./\\:]/g, "_")).join("/");
}

export function classFile(name: string): string {
  return folderOf(name).replace(/[^/]*$/, "$&/cdesc-$&.ri");
}

export function methodFile(
  owner: string,
  { name, singleton }: { name: string; singleton: boolean },
): string {
  const code = (character: string) => character.codePointAt(0)!.toString(16).padStart(2, "0");
  return `${folderOf(owner)}/${name.replace(/\W/gu, (other) => `%${code(other)}`)}-${
    singleton ? "c" : "i"
  }.ri`;
}

export function pageFile(name: string): string {
  const names = name.split("/").filter((part) => part !== "" && part !== "..");
  return names.join("/").replace(/[^/]*$/, (last) => `page-${last.replaceAll(".", "_")}.ri`);
}
