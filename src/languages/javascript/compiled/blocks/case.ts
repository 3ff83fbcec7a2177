/** Compiles a `:case` block with its `:when` and `:else` parts. */
import { missingArgument } from "../../../../syntax/grammar.ts";
import type { Macro } from "../../../../syntax/tokens.ts";
import { whenList } from "../../headers.ts";
import type { EmitBlock } from "../emitter.ts";
import { branches } from "./if.ts";

export const caseBlock: EmitBlock = (emit, { opening, parts }) => {
  const missing = missingArgument(opening);
  if (missing) throw missing;
  const subject = emit.fresh("subject");
  const matches = (when: Macro) =>
    `${
      emit.evaluate(when, ({ text }) => whenList(text))
    }if (t.some((value) => unmarked(value) === ${subject}))`;
  return `{ ${emit.evaluate(opening)}const ${subject} = unmarked(t);\n${
    branches(emit, opening, parts.slice(1), matches)
  }}\n`;
};
