/** Rewrites code for `--auto-escape`, so that it calls the operators in `markup_operators.ts`. */
import type { AnyNode, Identifier } from "npm:acorn@8.19.0";
import { MARKUP_PARAMETER } from "../generated_names.ts";
import { JOINING_METHODS } from "../markup_operators.ts";
import { children } from "./references.ts";
import { operatorAfter, type Wrapper } from "./wrappers.ts";

type NodeOf<Type> = Extract<AnyNode, { type: Type }>;

/** A step of a chain such as `a.b?.c(d)`. */
type Link = NodeOf<"MemberExpression" | "CallExpression">;

/** Gives the code that reads a variable. */
type Read = (name: Identifier) => string;

/** The wrappers for all the code in `node`, the outer before the inner. */
export function markupWrappers(node: AnyNode, text: string, read: Read): Wrapper[] {
  const within = (nodes: AnyNode[]) => nodes.flatMap((child) => markupWrappers(child, text, read));
  if (node.type === "TaggedTemplateExpression") {
    return within([node.tag, ...node.quasi.expressions]);
  }
  if (!isLink(node)) return [...operatorWrappers(node, text, read), ...within(children(node))];
  const links = linksOf(node);
  const operands = links.flatMap(children).filter((child) => !links.includes(child as Link));
  return [...chainWrappers(links, text), ...within(operands)];
}

function call(operator: string): string {
  return ` ${MARKUP_PARAMETER}.${operator}(`;
}

/** Passes the value of `node` through an operator. The node may be a sequence, with commas. */
function passed({ start, end }: AnyNode, operator: string): Wrapper {
  return { start, end, open: `${call(operator)}(`, close: "))" };
}

function operatorWrappers(node: AnyNode, text: string, read: Read): Wrapper[] {
  const { start, end } = node;
  const unmarked = (operand: AnyNode) => passed(operand, "unmarked");
  switch (node.type) {
    case "TemplateLiteral":
      return node.expressions.length === 0 ? [] : [
        { start, open: ` ${MARKUP_PARAMETER}.template` },
        ...node.expressions.map((value) => passed(value, "asText")),
      ];
    case "BinaryExpression": {
      if (/^[=!]==?$/.test(node.operator)) {
        return [node.left, node.right].filter(({ type }) => type !== "Literal").map(unmarked);
      }
      if (node.operator !== "+") return [];
      const at = operatorAfter(text, node.left.end);
      return [{ start, end, open: call("add"), replaced: [{ start: at, end: at + 1, text: "," }] }];
    }
    case "AssignmentExpression":
      return node.operator === "+=" ? appendWrappers(node, text, read) : [];
    case "UnaryExpression":
      if (node.operator !== "typeof") return [];
      return node.argument.type === "Identifier"
        ? [{ start, end, open: call("typeOf"), close: `, () => ${read(node.argument)})` }]
        : [unmarked(node.argument)];
    case "SwitchStatement":
      return [node.discriminant, ...node.cases.flatMap(({ test }) => test ?? [])].map(unmarked);
    default:
      return [];
  }
}

/** The wrappers for a `+=`. Its target is evaluated once. */
function appendWrappers(node: NodeOf<"AssignmentExpression">, text: string, read: Read): Wrapper[] {
  const { start, end, left } = node;
  const at = operatorAfter(text, left.end);
  const assigning = (old: string): Wrapper => ({
    start,
    end,
    open: "",
    replaced: [{ start: at, end: at + "+=".length, text: `=${call("add")}${old},` }],
  });
  if (left.type === "Identifier") return [assigning(read(left))];
  if (left.type !== "MemberExpression" || left.object.type === "Super") return [];
  const access = operatorAfter(text, left.object.end);
  const opening = { start: access, end: access + 1 };
  if (!left.computed) {
    return [
      assigning(`${call("take")}).${text.slice(left.property.start, left.property.end)}`),
      { start: left.start, open: call("hold"), replaced: [{ ...opening, text: ")." }] },
    ];
  }
  const replaced = [
    { ...opening, text: ",(" },
    { start: left.end - 1, end: left.end, text: "))" },
    { start: at, end: at + "+=".length, text: "(" },
  ];
  return [{ start: left.start, end, open: call("addTo"), replaced }];
}

function isLink(node: AnyNode): node is Link {
  return node.type === "CallExpression" ||
    node.type === "MemberExpression" && node.object.type !== "Super";
}

/** What a link is applied to. */
function subjectOf(link: Link): AnyNode {
  return link.type === "MemberExpression" ? link.object : link.callee;
}

/** The links of the chain that ends in `last`, from left to right. Parentheses end a chain. */
function linksOf(last: Link): Link[] {
  const links = [last];
  for (let inner; isLink(inner = subjectOf(links[0]!)) && inner.start === last.start;) {
    links.unshift(inner);
  }
  return links;
}

/**
 * Returns the name that `link` reads, if it is one of {@link JOINING_METHODS} and `next` calls it.
 */
function joiningMethod(link: Link, next: Link | undefined): string | undefined {
  if (link.type !== "MemberExpression" || link.computed || next?.type !== "CallExpression") return;
  const { property } = link;
  if (property.type === "Identifier" && JOINING_METHODS.has(property.name)) return property.name;
}

/**
 * Wraps `receiver` round the object of each call of one of {@link JOINING_METHODS}. A call round
 * `a?.b` would end the optional chain there, so each `?.` on the way is spelt out: `a?.b.join()`
 * becomes `isAbsent(a) ? undefined : receiver(take().b, "join").join()`.
 */
function chainWrappers(links: readonly Link[], text: string): Wrapper[] {
  const last = links.findLastIndex((link, index) => joiningMethod(link, links[index + 1]));
  const isOptionalCall = (link?: Link) => link?.type === "CallExpression" && link.optional;
  // The `this` of `super.f?.()` or `(a.f)?.()` is out of reach, so their result is plain text.
  const losesThis = isOptionalCall(links[0]) && /^(?:Member|Chain)/.test(subjectOf(links[0]!).type);
  if (last < 0 || losesThis) return [];

  const replaced: Wrapper["replaced"] = [];
  // The calls that are to open after the nearest `?.` to the left, or else where the chain starts.
  let open = "";
  for (let index = last + 1; index >= 0; index--) {
    const link = links[index]!;
    const method = joiningMethod(link, links[index + 1]);
    let before = "";
    if (index <= last && link.type === "MemberExpression" && isOptionalCall(links[index + 1])) {
      open += call("bound") + call("hold");
      before = `),${call("take")})`;
    }
    if (method) {
      open += call("receiver");
      before = `,"${method}")${before}`;
    }
    const start = operatorAfter(text, subjectOf(link).end);
    if (link.optional) {
      const isBound = isOptionalCall(link) && links[index - 1]?.type === "MemberExpression";
      const dot = link.type === "MemberExpression" && !link.computed ? "." : "";
      const rest = `${open}${call("take")})${before}${dot}`;
      replaced.push({ start, end: start + 2, text: `${isBound ? "))" : ")"} ? void 0 : ${rest}` });
      open = call("isAbsent");
    } else if (before) replaced.push({ start, end: start + 1, text: before + text[start] });
  }
  const { start, end } = links.at(-1)!;
  return links.slice(0, last + 2).some((link) => link.optional)
    ? [{ start, end, open: call("grouped") + open, replaced }]
    : [{ start, open, replaced }];
}
