/** Finds the macros in a tree that belong to a loop. */
import { SHAPES } from "../syntax/grammar.ts";
import { Macro } from "../syntax/tokens.ts";
import { Block, type Node, type Part } from "../syntax/tree.ts";

/** Whether a `:break` in this part of `block` would act on `block` itself. */
function repeats(block: Block, { macro }: Part): boolean {
  return SHAPES.get(block.name)!.loops === true && macro.name !== "else";
}

/** The `:break` and `:continue` commands in a loop's body that act on that loop. */
export function jumpsOf(body: readonly Node[]): Macro[] {
  return body.flatMap((node) => {
    if (!(node instanceof Block)) {
      return node instanceof Macro && node.role === "jump" ? [node] : [];
    }
    return node.parts.flatMap((part) => repeats(node, part) ? [] : jumpsOf(part.body));
  });
}

/** The macros among `nodes` that stand where a `:break` could. */
export function macrosInLoops(nodes: readonly Node[], inLoop: boolean = false): Macro[] {
  return nodes.flatMap((node) => {
    if (!(node instanceof Block)) return inLoop && node instanceof Macro ? [node] : [];
    const inherits = inLoop && node.name !== "define";
    return node.parts.flatMap((part) => macrosInLoops(part.body, inherits || repeats(node, part)));
  });
}
