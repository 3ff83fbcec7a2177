/** The libraries' types. `libraries.ts` says why the packages are named in full. */
export type {
  AnyNode,
  Identifier,
  Literal,
  Options as AcornOptions,
  Pattern,
  Program,
  VariableDeclaration,
} from "npm:acorn@8.19.0";
export type { Node as JsonNode, ParseError as JsonError } from "npm:jsonc-parser@3.3.1";
export type { AST as Toml } from "npm:toml-eslint-parser@1.0.3";
