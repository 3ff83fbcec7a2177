import { missingArgument } from "../../../../syntax/grammar.ts";
import type { EmitBlock } from "../emitter.ts";

/** Branches leave by a label, so that a long chain of `:elif` does not nest. */
export const ifBlock: EmitBlock = (emit, { opening, parts }) => {
  const label = emit.fresh("if");
  const branches = parts.map(({ macro, body }) => {
    const missing = missingArgument(macro);
    if (missing) return emit.failure(macro, missing);
    const test = macro.name === "else" ? "" : `${emit.evaluate(macro)}if (t) `;
    return `${test}{ ${emit.scoped(opening, () => emit.nodes(body))}break ${label}; }\n`;
  });
  return `${label}: {\n${branches.join("")}}\n`;
};
