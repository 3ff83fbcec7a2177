/** Provides the library's `api` function, which loads the readers of sources on first use. */
import type { Api } from "./sources/api.ts";
import type { ApiOptions } from "./sources/options.ts";

/** The options of {@link api}. */
export interface ReadOptions extends ApiOptions {
  /** Receives warnings, such as of a file that does not parse. The default is `console.warn`. */
  warn?: (message: string, line?: number, file?: string) => void;
}

/**
 * Reads the classes, methods and comments of the Ruby, C and pages at and below `paths`. It needs
 * permission to read those, and loads Ruby's parser on first use.
 *
 * @example
 * ```ts
 * import { equal } from "node:assert/strict";
 * import { api } from "@mucgly/cli/rdoc";
 *
 * const path = await Deno.makeTempFile({ suffix: ".rb" });
 * await Deno.writeTextFile(path, "class Box\n  # Adds one.\n  def add(thing) end\nend\n");
 * const { classes } = await api([path]);
 * equal(classes[0]?.methods[0]?.comment, "Adds one.");
 * await Deno.remove(path);
 * ```
 */
export async function api(
  paths: string | readonly string[],
  options: ReadOptions = {},
): Promise<Api> {
  const { warn, ...others } = options;
  return await (await import("./sources/from_disk.ts")).apiFromDisk(paths, others, warn);
}
