/**
 * Divides the lines of a `call-seq:` between a method and its aliases, so that each gets the lines
 * that call it.
 */
import { type ApiMethod, memberKey } from "./api.ts";

/**
 * Matches the start of a call. The groups, all optional, are a receiver with its dot, a word, an
 * index and an operator.
 */
const CALL = /^([\w:]+\.)?(\w+[?!]?)?(\[.*?\])? *((?![-=]>)[-+*/%<>=!~&|^]+)?/;

/** The method that a line calls: `add` in `box.add(x)`, `<<` in `box << x`, `[]=` in `box[i] = x`. */
function calledIn(line: string): string {
  const [, receiver, word = "", index, operator = ""] = CALL.exec(line)!;
  const assigns = operator === "=" ? "=" : "";
  if (index) return `[]${assigns}`;
  return assigns || !operator || (receiver && word) ? word + assigns : operator;
}

/** Moves each line that calls an alias from the original's `callSeq` to that of the alias. */
export function shareCallSeqs(methods: readonly ApiMethod[]): void {
  const byName = new Map(methods.map((method) => [memberKey(method), method]));
  for (const original of methods) {
    const { callSeq, aliases, singleton } = original;
    if (!callSeq || aliases.length === 0) continue;
    // In C, all methods that one function implements start out with the `call-seq:` of that
    // function's comment.
    const sharers = aliases.flatMap((name) => byName.get(memberKey({ name, singleton })) ?? [])
      .filter((alias) => !alias.callSeq || alias.callSeq.join() === callSeq.join());
    const lines = Map.groupBy(
      callSeq,
      (line) => sharers.find(({ name }) => name === calledIn(line)) ?? original,
    );
    for (const method of [original, ...sharers]) {
      if (lines.has(method)) method.callSeq = lines.get(method);
      else delete method.callSeq;
    }
  }
}
