/** Compiles a `:while` block. */
import { missingArgument } from "../../../../syntax/grammar.ts";
import type { EmitBlock } from "../emitter.ts";

export const whileBlock: EmitBlock = (emit, block) => {
  const { opening, body } = block;
  if (opening.nested) return emit.deferredBlock(block);
  const missing = missingArgument(opening);
  if (missing) throw missing;
  emit.mayRunLong = true;
  const restoreScope = emit.restoreScope();
  return `for (;;) { ${restoreScope}${emit.evaluate(opening)}if (!t) break;\n` +
    `${emit.withLoop(true, () => emit.body(opening, body))}}\n${restoreScope}`;
};
