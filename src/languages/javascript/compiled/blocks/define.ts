/** Compiles a `:define` block to a generator function that runs one call. */
import type { Block } from "../../../../syntax/tree.ts";
import { functionHeader } from "../../headers.ts";
import type { EmitBlock, Emitter } from "../emitter.ts";

export const defineBlock: EmitBlock = (emit, block) => {
  const { opening } = block;
  if (opening.nested) return emit.deferredBlock(block);
  const { name } = functionHeader(opening.text, emit.translator.namesIn(opening));
  const definition = `r.define(${emit.constant(block)}, ${callFunction(emit, block)})`;
  return `${emit.at(opening)} ${emit.declare(name)}.let = defined(${definition});\n`;
};

/** An expression for the function that runs one call. */
export function callFunction(emit: Emitter, { opening, body }: Block): string {
  const { names, unpack } = functionHeader(opening.text, emit.translator.namesIn(opening));
  const unpacking = unpack
    ? `values = (${emit.expression(opening, () => unpack)})(...values);\n`
    : "";
  const locals = names.map((name, i): [string, string] => [name, `values[${i}]`]);
  // A default value may have asked for an include.
  const statements = () => (unpack ? emit.runTask("r.conclude()") : "") + emit.nodes(body);
  const call = emit.withLoop(false, () => emit.scoped(opening, statements, locals, true));
  return `(function* (r, values) { let t, w; r.scope = ${emit.frame};\n${unpacking}${call}})`;
}
