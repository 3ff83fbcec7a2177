/** Compiles a `:for` block with its `:between` and `:else` parts. */
import type { Block } from "../../../../syntax/tree.ts";
import { loopHeader } from "../../headers.ts";
import type { EmitBlock, Emitter } from "../emitter.ts";

export const forBlock: EmitBlock = (emit, block) => {
  const { opening } = block;
  if (opening.nested) return emit.deferredBlock(block);
  const { items } = loopHeader(opening.text, emit.translator.namesIn(opening));
  const turns = emit.fresh("turns");
  const start = `${emit.evaluate(opening, () => items)}const ${turns} = new Turns(t);\n`;
  return `{ ${start}try {\n${
    emit.resumable(() => laterTurns(emit, block, turns), turns)
  }} finally { if (${turns}.open) yield* ${turns}.close(); } }\n`;
};

/** The statements that loop over the remaining items. `turns` names the variable that has them. */
export function laterTurns(emit: Emitter, block: Block, turns: string = "turns"): string {
  const { opening, body } = block;
  const { names, unpack } = loopHeader(opening.text, emit.translator.namesIn(opening));
  const item = emit.fresh("item");
  const restoreScope = emit.restoreScope();
  const next = `${unpack ? restoreScope : ""}${emit.at(opening)}` +
    // Every 16 turns the loop waits for a slow reader, because a body of plain text never would.
    `if ((${turns}.count & 15) === 15) if (w = r.backpressure) { yield w; }\n` +
    `let ${item} = ${turns}.next(); if (${item} === WAIT) { ${item} = yield* ${turns}.wait(); }\n` +
    `if (${item} === DONE) break;\n` +
    (unpack ? `${item} = (${emit.expression(opening, () => unpack)})(${item});\n` : "");
  const between = block.part("between");
  const turn = () =>
    emit.checkpoint(opening) +
    (!between
      ? ""
      : `if (${turns}.count > 1) { const separated = r.separate(${emit.constant(block)});\n` +
        `${emit.body(opening, between.body)}separated(); }\n`) +
    emit.nodes(body);
  const locals = names.map((name, i): [string, string] => [name, unpack ? `${item}[${i}]` : item]);
  const loop = `for (;;) { ${next}${
    emit.withLoop(true, () => emit.scoped(opening, turn, locals))
  }}\n`;
  const empty = block.part("else");
  const otherwise = emit.checkpoint(opening, "false") +
    (empty ? emit.body(opening, empty.body) : "");
  return loop + restoreScope + (otherwise ? `if (${turns}.count === 0) { ${otherwise}}\n` : "");
}
