/** Writes mucgly.schema.json from the table of flags: `deno run -A scripts/schema.ts`. */
import type { Flag } from "../src/cli/options/flags.ts";
import { PROJECT_FLAGS } from "../src/cli/options/project_keys.ts";

function property({ long, value, choices, repeats, help }: Flag): object {
  if (!value) return { description: help, type: "boolean" };
  const description = `${value}: ${help}`;
  if (choices) return { description, enum: choices };
  if (!repeats) return { description, type: "string" };
  const minItems = long === "files" ? 1 : undefined;
  return { description, type: ["string", "array"], items: { type: "string" }, minItems };
}

/** The JSON Schema of a project file. Editors offer each key as help spells it, and accept both. */
export function schemaText(): string {
  const job = { $ref: "#/definitions/job" };
  const spellings = PROJECT_FLAGS.filter(({ long }) => /[-_]/.test(long)).map(({ long }) => [
    `^${long.replace(/[-_]/g, "[-_]")}$`,
    { $ref: `#/definitions/job/properties/${long}` },
  ]);
  const schema = {
    $schema: "http://json-schema.org/draft-07/schema#",
    title: "Mucgly project",
    description: "A job, or a list of jobs. Paths start from this file's folder.",
    anyOf: [job, { type: "array", items: job }],
    definitions: {
      job: {
        type: "object",
        properties: {
          $schema: { type: "string" },
          ...Object.fromEntries(PROJECT_FLAGS.map((flag) => [flag.long, property(flag)])),
        },
        patternProperties: Object.fromEntries(spellings),
        additionalProperties: false,
      },
    },
  };
  return `${JSON.stringify(schema, undefined, 2)}\n`;
}

if (import.meta.main) {
  Deno.writeTextFileSync(new URL("../mucgly.schema.json", import.meta.url), schemaText());
}
