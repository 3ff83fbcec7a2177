/** Compiles a `:call` block, which passes the text of its body to a function. */
import { BODY, callHeader } from "../../headers.ts";
import type { EmitBlock } from "../emitter.ts";

export const callBlock: EmitBlock = (emit, { opening, body }) => {
  const [capture, text] = [emit.fresh("capture"), emit.fresh("text")];
  const expanded = emit.bracketed(`${capture}.stop`, emit.body(opening, body));
  const call = () =>
    emit.at(opening) +
    emit.runTask(`r.show(${emit.expression(opening, ({ text }) => callHeader(text))})`);
  return `{ const ${capture} = r.capture();\n${expanded}const ${text} = yield* ${capture}.text();\n` +
    `${emit.scoped(opening, call, [[BODY, text]])}${emit.restoreScope()}}\n`;
};
