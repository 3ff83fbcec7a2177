/** Keeps one comment that nests too deep from stopping a whole run. */
import type { Location } from "../../base/source_text.ts";
import { RdocError } from "../markup/error.ts";
import type { Documented } from "./api.ts";
import type { Host } from "./options.ts";

/** Makes the location for a warning about a line whose text is no longer available. */
export function lineOf(file: string, line: number): Location {
  return { file, line, column: 1, before: "", after: "" };
}

/**
 * Wraps `convert`, so that a comment beyond the markup's limits gives a warning and is shown
 * verbatim.
 */
export function orVerbatim<T>(
  convert: (documented: Documented) => T,
  warn: Host["warn"],
): (documented: Documented) => T {
  return (documented) => {
    try {
      return convert(documented);
    } catch (error) {
      if (!(error instanceof RdocError)) throw error;
      warn(error.message, lineOf(documented.file, documented.line));
      return convert({
        ...documented,
        comment: documented.comment.replace(/^/gm, " "),
        markup: "rdoc",
      });
    }
  };
}
