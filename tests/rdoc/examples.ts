import { equal } from "node:assert/strict";
import { render, type RenderOptions } from "../../src/rdoc/mod.ts";

/** By test name: markup, and exactly what it renders as. */
type Examples = Record<string, readonly [input: string, output: string]>;

/** Declares one test for each example. */
export function testDocuments(examples: Examples, options?: RenderOptions): void {
  for (const [name, [input, output]] of Object.entries(examples)) {
    Deno.test(name, () => equal(render(input, options), output));
  }
}

/** The same, for examples whose output is the content of one HTML paragraph. */
export function testParagraphs(examples: Examples, options?: RenderOptions): void {
  for (const [name, [input, output]] of Object.entries(examples)) {
    testDocuments({ [name]: [input, `<p>${output}</p>\n`] }, options);
  }
}
