/** Expressions that are compiled with a call round them. */
import type { AnyNode, Identifier } from "npm:acorn@8.19.0";
import { MARKUP_PARAMETER } from "../generated_names.ts";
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

/** How the text of each `+`, `+=`, template literal, `join` and `concat` is joined under `--auto-escape`. */
export function markupWrappers(
  node: AnyNode,
  text: string,
  read: (name: Identifier) => string,
): Wrapper[] {
  const own = markupWrapper(node, text, read);
  const inner = node.type === "TaggedTemplateExpression"
    ? [node.tag, ...node.quasi.expressions]
    : children(node);
  return [...own ? [own] : [], ...inner.flatMap((child) => markupWrappers(child, text, read))];
}

function markupWrapper(
  node: AnyNode,
  text: string,
  read: (name: Identifier) => string,
): Wrapper | undefined {
  const { start, end } = node;
  const helper = (name: string) => ` ${MARKUP_PARAMETER}.${name}`;
  if (node.type === "TemplateLiteral" && node.expressions.length > 0) {
    return { start, open: helper("template") };
  }
  if (node.type === "BinaryExpression" && node.operator === "+") {
    const at = operatorAfter(text, node.left.end);
    return {
      start,
      end,
      open: `${helper("add")}(`,
      replaced: [{ start: at, end: at + 1, text: "," }],
    };
  }
  if (node.type === "AssignmentExpression" && node.operator === "+=") {
    const { left } = node;
    const after = operatorAfter(text, left.end) + "+=".length;
    if (left.type === "Identifier") {
      const assign = `=${helper("add")}(${read(left)},`;
      return { start, end, open: "", replaced: [{ start: after - 2, end: after, text: assign }] };
    }
    if (left.type !== "MemberExpression" || left.start !== start || left.object.type === "Super") {
      return;
    }
    const { property, computed } = left;
    const access = operatorAfter(text, left.object.end);
    if (property.type === "PrivateIdentifier") return;
    const replaced = !computed && property.type === "Identifier"
      ? [{ start: access, end: after, text: `,"${property.name}")(` }]
      : [{ start: access, end: access + 1, text: ",(" }, {
        start: left.end - 1,
        end: after,
        text: "))(",
      }];
    return { start, end, open: `${helper("addTo")}(`, replaced };
  }
  if (node.type !== "CallExpression" || node.callee.type !== "MemberExpression") return;
  const { object, property, computed } = node.callee;
  const method = !computed && property.type === "Identifier" ? property.name : "";
  if (method !== "join" && method !== "concat") return;
  if (object.type === "Super" || object.type === "SequenceExpression" || isOptional(object)) return;
  return {
    start: object.start,
    end: object.end,
    open: `${helper("receiver")}(`,
    close: `,"${method}")`,
  };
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

/** Whether it is the start of an optional chain, which a call round it would cut short. */
function isOptional(node: AnyNode): boolean {
  if (node.type === "MemberExpression") return node.optional || isOptional(node.object);
  return node.type === "CallExpression" && (node.optional || isOptional(node.callee));
}

function operatorAfter(text: string, from: number): number {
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
