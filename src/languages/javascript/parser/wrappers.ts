/** Expressions that are compiled with a call round them. */
import type { AnyNode } from "npm:acorn@8.19.0";
import type { Edits } from "../compiled/edits.ts";
import { children } from "./references.ts";

/** `open` goes at `start`, and `close` at `end`. An operator within may have to give way. */
export interface Wrapper {
  readonly start: number;
  readonly open: string;
  readonly end?: number;
  /** A parenthesis, unless it is given. */
  readonly close?: string;
  readonly replaced?: { start: number; end: number; text: string }[];
}

/** Closes the wrappers, the inner before the outer. It is to be done before any other edit. */
export function closeAll(wrappers: readonly Wrapper[], edits: Edits): void {
  for (const { end, close = ")" } of wrappers.toReversed()) {
    if (end !== undefined) edits.insert(end, close);
  }
}

/** Opens them, after the edits of statements and before those of names. */
export function openAll(wrappers: readonly Wrapper[], edits: Edits): void {
  for (const { start, open, replaced = [] } of wrappers) {
    edits.insert(start, open);
    for (const span of replaced) edits.replace(span, span.text);
  }
}

/** Where the operator stands that follows an operand which ends at `from`. */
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
