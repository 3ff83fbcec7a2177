import { Library } from "../base/libraries.ts";

export type { Node as JsonNode, ParseError as JsonError } from "npm:jsonc-parser@3.3.1";
export type { AST as Toml } from "npm:toml-eslint-parser@1.0.3";

export const CSV: Library<typeof import("npm:csv-parse@7.0.3/sync")> = new Library(
  () => import.meta.resolve("npm:csv-parse@7.0.3/sync"),
  () => import("npm:csv-parse@7.0.3/sync"),
);

export const JSONC: Library<typeof import("npm:jsonc-parser@3.3.1")> = new Library(
  () => import.meta.resolve("npm:jsonc-parser@3.3.1"),
  () => import("npm:jsonc-parser@3.3.1"),
);

export const TOML: Library<typeof import("npm:toml-eslint-parser@1.0.3")> = new Library(
  () => import.meta.resolve("npm:toml-eslint-parser@1.0.3"),
  () => import("npm:toml-eslint-parser@1.0.3"),
);

export const YAML: Library<typeof import("npm:yaml@2.9.1")> = new Library(
  // The package's build for Node reads environment variables, which needs a permission.
  () => new URL("../browser/index.js", import.meta.resolve("npm:yaml@2.9.1")).href,
  () => import("npm:yaml@2.9.1"),
);
