/** Compiles an `:if` block with its `:elif` and `:else` parts. */
import { missingArgument } from "../../../../syntax/grammar.ts";
import type { Macro } from "../../../../syntax/tokens.ts";
import type { Part } from "../../../../syntax/tree.ts";
import type { EmitBlock, Emitter } from "../emitter.ts";

export const ifBlock: EmitBlock = (emit, { opening, parts }) =>
  emit.resumable(() =>
    branches(
      emit,
      opening,
      parts,
      (macro) => `${emit.evaluate(macro)}${emit.checkpoint(macro, "!!t")}if (t)`,
    )
  );

/**
 * Statements that run the first of `parts` whose `test` holds. Each part ends with a `break` to a
 * label, so that a long chain of parts does not nest.
 */
export function branches(
  emit: Emitter,
  opening: Macro,
  parts: readonly Part[],
  test: (macro: Macro) => string,
): string {
  const label = emit.fresh("branches");
  const statements = parts.map(({ macro, body }) => {
    const missing = missingArgument(macro);
    if (missing) return emit.failure(macro, missing);
    return `${macro.name === "else" ? "" : test(macro)} { ${
      emit.body(opening, body)
    }break ${label}; }\n`;
  });
  return `${label}: {\n${statements.join("")}}\n`;
}
