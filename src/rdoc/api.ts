import type { Api } from "./sources/api.ts";
import type { ApiOptions } from "./sources/options.ts";

/** The options of {@link api}. */
export interface ReadOptions extends ApiOptions {
  /** Told of each file that does not parse, and the like. By default it goes to `console.warn`. */
  warn?: (message: string, line?: number, file?: string) => void;
}

/**
 * Reads the classes, methods and comments of the Ruby, C and pages at and below `paths`. It needs
 * leave to read those, and loads Ruby's parser on first use.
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
