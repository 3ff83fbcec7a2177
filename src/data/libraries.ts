import { Library } from "../base/libraries.ts";

export type { Node as JsonNode, ParseError as JsonError } from "npm:jsonc-parser@3.3.1";
export type {
  AliasEvent,
  DocumentEvent,
  Event as YamlEvent,
  MappingEvent,
  Node as YamlNode,
  ScalarEvent,
  SequenceEvent,
} from "npm:js-yaml@5.6.0";

export const JSONC: Library<typeof import("npm:jsonc-parser@3.3.1")> = new Library(
  "npm:jsonc-parser@3.3.1",
);

export const SAXES: Library<typeof import("npm:saxes@6.0.0")> = new Library("npm:saxes@6.0.0");

export const TOML: Library<typeof import("npm:smol-toml@1.9.1")> = new Library(
  "npm:smol-toml@1.9.1",
);

export const YAML: Library<typeof import("npm:js-yaml@5.6.0")> = new Library("npm:js-yaml@5.6.0");
