/** Lists how each kind of block is compiled to JavaScript. */
import type { EmitBlock } from "../emitter.ts";
import { callBlock } from "./call.ts";
import { caseBlock } from "./case.ts";
import { defineBlock } from "./define.ts";
import { forBlock } from "./for.ts";
import { ifBlock } from "./if.ts";
import { whileBlock } from "./while.ts";

export const BLOCKS: Record<string, EmitBlock> = {
  if: ifBlock,
  for: forBlock,
  while: whileBlock,
  case: caseBlock,
  define: defineBlock,
  call: callBlock,
  raw: (emit, { body }) => emit.nodes(body),
  divert: (emit, { opening, body }) =>
    emit.at(opening) + emit.bracketed(
      `r.divert(${opening.nested ? "yield* r.resolve(r.macro)" : "r.macro"})`,
      emit.resumable(() => emit.checkpoint(opening, "true") + emit.body(opening, body)),
    ),
};
