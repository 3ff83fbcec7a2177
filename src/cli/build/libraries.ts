import { Library } from "../../base/libraries.ts";

export const DIFF: Library<typeof import("npm:diff@9.0.0")> = new Library(
  () => import.meta.resolve("npm:diff@9.0.0"),
  () => import("npm:diff@9.0.0"),
);
