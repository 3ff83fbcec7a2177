/** Implements `Mucgly.glob`. */
import { glob } from "../../files/glob.ts";
import { paths } from "../../files/paths.ts";
import type { Expansion } from "../expansion.ts";

/**
 * Returns the paths that match, relative to the folder of the template or of the file that is being
 * sourced. Reads search that folder too, so each path can be passed to one.
 */
export function globFrom(
  { environment, input }: Expansion,
  pattern: string,
  dot: boolean,
): string[] {
  return glob(
    environment.files.system,
    paths.dirname(input.sourcing.at(-1) ?? input.name),
    pattern,
    dot,
  );
}
