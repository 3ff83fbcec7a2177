import { glob } from "../../files/glob.ts";
import { paths } from "../../files/paths.ts";
import type { Expansion } from "../expansion.ts";

/** `Mucgly.glob`. It starts where reads look first, so that what it gives can be read. */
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
