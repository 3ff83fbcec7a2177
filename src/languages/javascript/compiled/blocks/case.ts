import { missingArgument } from "../../../../syntax/grammar.ts";
import type { EmitBlock, Form } from "../emitter.ts";

/** The values of a `:when`, as an array. */
const LIST: Form = ({ text }) => ({
  text: `[${text}${text.includes("//") ? "\n" : ""}]`,
  shift: -1,
});

export const caseBlock: EmitBlock = (emit, { opening, parts }) => {
  const [label, subject] = [emit.fresh("case"), emit.fresh("subject")];
  const branches = parts.map(({ macro, body }) => {
    const missing = missingArgument(macro);
    if (missing) return emit.failure(macro, missing);
    if (macro === opening) return `${emit.evaluate(macro)}const ${subject} = unmarked(t);\n`;
    const test = macro.name === "else"
      ? ""
      : `${emit.evaluate(macro, LIST)}if (t.some((value) => unmarked(value) === ${subject})) `;
    return `${test}{ ${emit.scoped(opening, () => emit.nodes(body))}break ${label}; }\n`;
  });
  return `${label}: {\n${branches.join("")}}\n`;
};
