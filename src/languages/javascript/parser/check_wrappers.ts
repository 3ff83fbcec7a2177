/** Puts the calls of value_checks.ts into the code of a `.` macro. */
import type { AnyNode } from "npm:acorn@8.19.0";
import { CHECKS_PARAMETER, MARKUP_PARAMETER } from "../generated_names.ts";
import { children } from "./references.ts";
import { operatorAfter, type Wrapper } from "./wrappers.ts";

const ADD = ".add(";
const AS_TEXT = ".asText(";
const BITS = ".bits(";

/**
 * The wrappers for each `+`, `|` and `${}` in the macro's own expression. That includes a callback,
 * as in `list.map((x) => x + 1)`, but no other function or class.
 */
export function checkWrappers(node: AnyNode, text: string, parent?: AnyNode): Wrapper[] {
  const isCallback = node.type === "ArrowFunctionExpression" && parent?.type === "CallExpression";
  if (/Function|Class/.test(node.type) && !isCallback) return [];
  const isTagged = parent?.type === "TaggedTemplateExpression" && parent.quasi === node;
  const own: Wrapper[] = [];
  if (node.type === "BinaryExpression" && node.operator === "+") {
    const at = operatorAfter(text, node.left.end);
    const replaced = [{ start: at, end: at + 1, text: "," }];
    own.push({ start: node.start, end: node.end, open: ` ${CHECKS_PARAMETER}${ADD}`, replaced });
  } else if (node.type === "BinaryExpression" && node.operator === "|") {
    const { start, end } = node.right;
    own.push({ start, end, open: ` ${CHECKS_PARAMETER}${BITS}(`, close: "))" });
  } else if (node.type === "TemplateLiteral" && !isTagged) {
    for (const { start, end } of node.expressions) {
      own.push({ start, end, open: ` ${CHECKS_PARAMETER}${AS_TEXT}(`, close: "))" });
    }
  }
  return [...own, ...children(node).flatMap((child) => checkWrappers(child, text, node))];
}

/**
 * Merges the two kinds of wrappers. Under `--auto-escape` each `+` and `${}` already has a markup
 * wrapper, which is redirected to the checks. The wrappers for `|` come first, so that they enclose
 * any other that starts at the same place.
 */
export function withChecks(markup: readonly Wrapper[], checks: readonly Wrapper[]): Wrapper[] {
  const keyOf = ({ start, end, open }: Wrapper) =>
    `${start} ${end} ${[ADD, AS_TEXT].find((call) => open.includes(call))}`;
  const checked = new Set(checks.map(keyOf));
  const taken = markup.map((wrapper) =>
    checked.has(keyOf(wrapper))
      ? { ...wrapper, open: wrapper.open.replace(MARKUP_PARAMETER, () => CHECKS_PARAMETER) }
      : wrapper
  );
  return [...checks.filter(({ open }) => open.includes(BITS)), ...taken];
}
