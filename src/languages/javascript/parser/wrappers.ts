/** Puts calls round expressions, for the checks of values and for `--auto-escape`. */
import type { AnyNode } from "npm:acorn@8.19.0";
import type { Edits } from "../compiled/edits.ts";
import { children } from "./references.ts";

/**
 * A call round an expression: `open` goes at `start`, and `close` at `end`. It may also replace an
 * operator within.
 */
export interface Wrapper {
  readonly start: number;
  readonly open: string;
  readonly end?: number;
  /** The closing text. By default it is a parenthesis. */
  readonly close?: string;
  readonly replaced?: { start: number; end: number; text: string }[];
}

/** Inserts the closing texts, the inner before the outer. Call it before any other edit. */
export function closeAll(wrappers: readonly Wrapper[], edits: Edits): void {
  for (const { end, close = ")" } of wrappers.toReversed()) {
    if (end !== undefined) edits.insert(end, close);
  }
}

/** Inserts the opening texts. Call it after the edits of statements, and before those of names. */
export function openAll(wrappers: readonly Wrapper[], edits: Edits): void {
  for (const { start, open, replaced = [] } of wrappers) {
    edits.insert(start, open);
    for (const span of replaced) edits.replace(span, span.text);
  }
}

/** Returns the offset of the operator after an operand that ends at `from`. */
export function operatorAfter(text: string, from: number): number {
  const gap = /(?:[\s)]|\/\/.*|\/\*[^]*?\*\/)*/y;
  gap.lastIndex = from;
  gap.test(text);
  return gap.lastIndex;
}

const EFFECTS =
  /^(?:Call|New|Assignment|Update|Await|Yield|Import|TaggedTemplate)Expression$|^SpreadElement$/;

/** Whether evaluating `node` can do more than give a value. */
export function hasEffect(node: AnyNode): boolean {
  if (node.type === "UnaryExpression" && (node.operator === "delete" || node.operator === "void")) {
    return true;
  }
  if (node.type === "ArrowFunctionExpression" || node.type === "FunctionExpression") return false;
  return EFFECTS.test(node.type) || children(node).some(hasEffect);
}
