import { Library } from "../base/libraries.ts";

export const ICONV: Library<typeof import("npm:iconv-lite@0.7.3")> = new Library(
  "npm:iconv-lite@0.7.3",
);

export const BRACES: Library<typeof import("npm:brace-expansion@5.1.6")> = new Library(
  "npm:brace-expansion@5.1.6",
);

/** The matcher within minimatch, which itself reads the environment and so needs a permission. */
export const WILDCARDS: Library<typeof import("npm:@isaacs/nonrecursive-glob-match@1.1.9")> =
  new Library("npm:@isaacs/nonrecursive-glob-match@1.1.9");
