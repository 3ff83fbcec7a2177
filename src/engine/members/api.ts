/** Implements `Mucgly.api`, which gives a macro the documentation of Ruby and C sources. */
import { MucglyError } from "../../base/mucgly_error.ts";
import { exists } from "../../files/glob.ts";
import { paths } from "../../files/paths.ts";
import type { Api } from "../../rdoc/sources/api.ts";
import type { ApiOptions } from "../../rdoc/sources/options.ts";
import { readApi } from "../../rdoc/sources/read_api.ts";
import type { Expansion } from "../expansion.ts";
import { sourceHost } from "./source_host.ts";

/**
 * Reads the sources at the `given` paths. Each is sought first in the folder of the template or of
 * the file that is being sourced, and then in the working folder.
 */
export function apiFrom(
  { environment, input }: Expansion,
  given: unknown,
  options?: ApiOptions,
): Api {
  const { system, encoding } = environment.files;
  const folder = paths.slashed(paths.dirname(input.sourcing.at(-1) ?? input.name));
  const host = sourceHost(
    system,
    encoding,
    (message, location, hint) =>
      environment.options.warn(new MucglyError(message, { location, hint })),
  );
  const found = [given].flat().map((path) => {
    if (typeof path !== "string" || path === "") return path as string;
    const beside = paths.join(folder, path);
    return paths.slashed(beside === path || exists(system, beside) ? beside : path);
  });
  // Files are named from the template's folder, so that the working folder does not change the
  // result.
  const prefix = `${host.nameOf(folder)}/`;
  const nameOf = (path: string) => {
    const name = host.nameOf(path);
    return name.startsWith(prefix) && prefix !== "/" ? name.slice(prefix.length) : name;
  };
  return readApi(found, options ?? {}, { ...host, nameOf }).api;
}
