import { Library } from "../../base/libraries.ts";

export type {
  AnyNode,
  Identifier,
  Literal,
  Options as AcornOptions,
  Pattern,
  Program,
  VariableDeclaration,
} from "npm:acorn@8.19.0";

export const ACORN: Library<typeof import("npm:acorn@8.19.0")> = new Library("npm:acorn@8.19.0");

export const ACORN_TYPESCRIPT: Library<typeof import("npm:@sveltejs/acorn-typescript@1.0.13")> =
  new Library("npm:@sveltejs/acorn-typescript@1.0.13");

export const IMPORT_MAPS: Library<typeof import("npm:@import-maps/resolve@2.0.0")> = new Library(
  "npm:@import-maps/resolve@2.0.0",
);

export const PACKAGE_MAPS: Library<typeof import("npm:resolve.exports@2.0.4")> = new Library(
  "npm:resolve.exports@2.0.4",
);

export type { default as ts } from "npm:typescript@6.0.3";

export const TYPESCRIPT: Library<typeof import("npm:typescript@6.0.3")> = new Library(
  "npm:typescript@6.0.3",
  "rare",
);
