/** Applies the import map of a `deno.json` to a specifier. */
import { parse, resolve } from "npm:@import-maps/resolve@2.0.0";
import { type Config, fileUrl, type ImportMap } from "./project.ts";

/** The URL that a map gives for `specifier` in the file at the real path `from`, if it gives one. */
export function applyImportMap(
  { path, json }: Config<ImportMap>,
  specifier: string,
  from: string,
): string | undefined {
  if (!json.imports && !json.scopes) return;
  const map = parse(withSubpaths(json), new URL(fileUrl(path)));
  const { matched, resolvedImport } = resolve(specifier, map, new URL(fileUrl(from)));
  if (matched) return resolvedImport!.href.replace(/^(npm|jsr):\//, "$1:");
}

/** In Deno, an alias of a package also stands for the paths within it. */
function withSubpaths({ imports = {}, scopes = {} }: ImportMap): ImportMap {
  const extended = (entries: Record<string, string>) => {
    const folders = Object.entries(entries)
      .filter(([key, url]) => !key.endsWith("/") && /^(?:npm|jsr):.*[^/]$/.test(url))
      .map(([key, url]) => [`${key}/`, `${url}/`]);
    // Only a URL with a slash after its scheme can have paths joined to it.
    return Object.fromEntries(
      [...folders, ...Object.entries(entries)]
        .map(([key, url]) => [key, url?.replace(/^(npm|jsr):(?!\/)/, "$1:/")]),
    );
  };
  return {
    imports: extended(imports),
    scopes: Object.fromEntries(Object.entries(scopes).map(([key, map]) => [key, extended(map)])),
  };
}
