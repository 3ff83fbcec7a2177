/** Implements `Mucgly.glob`. */
import { glob } from "../../files/glob.ts";
import { paths } from "../../files/paths.ts";
import type { Expansion } from "../expansion.ts";

/**
 * The paths that match, from the folder where reads look first, so that each can be passed to a
 * read.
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
