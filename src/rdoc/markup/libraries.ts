import { Library } from "../../base/libraries.ts";

export type { Token } from "npm:markdown-it@15.0.3/browser";

/** The build for browsers is one file, and loads in half the time. */
export const MARKDOWN_IT: Library<typeof import("npm:markdown-it@15.0.3/browser")> = new Library(
  "npm:markdown-it@15.0.3/browser",
);

/** A plug-in of markdown-it. These come without types. */
type Plugin = { default: (parser: unknown) => void };

export const FOOTNOTES: Library<Plugin> = new Library("npm:markdown-it-footnote@4.0.0");

export const DEFINITION_LISTS: Library<Plugin> = new Library("npm:markdown-it-deflist@4.0.0");
