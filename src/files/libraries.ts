import { Library } from "../base/libraries.ts";

export const ICONV: Library<typeof import("npm:iconv-lite@0.7.3")> = new Library(
  () => import.meta.resolve("npm:iconv-lite@0.7.3"),
  () => import("npm:iconv-lite@0.7.3"),
);

export const PICOMATCH: Library<typeof import("npm:picomatch@4.0.7")> = new Library(
  () => import.meta.resolve("npm:picomatch@4.0.7"),
  () => import("npm:picomatch@4.0.7"),
);

export const MINIMATCH: Library<typeof import("npm:minimatch@11.0.18")> = new Library(
  () => import.meta.resolve("npm:minimatch@11.0.18"),
  () => import("npm:minimatch@11.0.18"),
);
