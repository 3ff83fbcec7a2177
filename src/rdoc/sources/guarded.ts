import { RdocError } from "../markup/error.ts";
import type { Documented } from "./api.ts";
import type { Host } from "./options.ts";

/** A place for a warning about a line whose text is no longer at hand. */
export function lineOf(file: string, line: number): Parameters<Host["warn"]>[1] {
  return { file, line, column: 1, before: "", after: "" };
}

/** `convert`, except that a comment beyond the limits of the markup is a warning, and verbatim. */
export function guarded<T>(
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
