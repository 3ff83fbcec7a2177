import { functionHeader } from "../../headers.ts";
import type { EmitBlock } from "../emitter.ts";

export const defineBlock: EmitBlock = (emit, block) => {
  const { opening, body } = block;
  if (opening.nested) return emit.deferredBlock(block);
  const { name, names, unpack } = functionHeader(opening.text, emit.namesIn(opening));
  const unpacking = unpack
    ? `values = (${emit.expression(opening, () => unpack)})(...values);\n`
    : "";
  const locals = names.map((name, i): [string, string] => [name, `values[${i}]`]);
  // A default value may have asked for an include.
  const statements = () => (unpack ? emit.finishing("r.conclude()") : "") + emit.nodes(body);
  const call = emit.within(false, () => emit.scoped(opening, statements, locals, true));
  return `${emit.at(opening)} ${emit.declare(name)}.let = defined(r.define(${
    emit.constant(block)
  }, ` +
    `function* (r, values) { let t, w; r.scope = ${emit.frame};\n${unpacking}${call}}));\n`;
};
