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

export const ACORN: Library<typeof import("npm:acorn@8.19.0")> = new Library(
  () => import.meta.resolve("npm:acorn@8.19.0"),
  () => import("npm:acorn@8.19.0"),
);

export const ACORN_TYPESCRIPT: Library<typeof import("npm:@sveltejs/acorn-typescript@1.0.13")> =
  new Library(
    () => import.meta.resolve("npm:@sveltejs/acorn-typescript@1.0.13"),
    () => import("npm:@sveltejs/acorn-typescript@1.0.13"),
  );
