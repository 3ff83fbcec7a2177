/** Expressions that are compiled with a call round them. */
import type { AnyNode, Identifier } from "../libraries.ts";
import { MARKUP_PARAMETER } from "../generated_names.ts";
import { children } from "./references.ts";

/** `open` goes at `start`, and a parenthesis at `end`. An operator within may have to give way. */
export interface Wrapper {
  readonly start: number;
  readonly open: string;
  readonly end?: number;
  readonly operator?: { start: number; end: number; text: string };
}

/** How the text of each `+`, `+=`, template literal and `join` is joined under `--auto-escape`. */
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
      operator: { start: at, end: at + 1, text: "," },
    };
  }
  if (
    node.type === "AssignmentExpression" && node.operator === "+=" &&
    node.left.type === "Identifier"
  ) {
    const at = operatorAfter(text, node.left.end);
    return {
      start,
      end,
      open: "",
      operator: { start: at, end: at + 2, text: `=${helper("add")}(${read(node.left)},` },
    };
  }
  if (node.type !== "CallExpression" || node.callee.type !== "MemberExpression") return;
  const { object, property, computed } = node.callee;
  const isJoin = !computed && property.type === "Identifier" && property.name === "join";
  if (
    isJoin && object.type !== "Super" && object.type !== "SequenceExpression" && !isOptional(object)
  ) {
    return { start: object.start, end: object.end, open: `${helper("joinable")}(` };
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
