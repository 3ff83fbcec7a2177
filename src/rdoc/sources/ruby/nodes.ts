/** Reads names, code and signatures from single nodes of Prism's tree. */
import { expandTabs, outdent } from "../../markup/read/lines.ts";
import type { ApiMethod } from "../api.ts";
import type { SourceFile } from "../source_file.ts";
import type { Node, Span } from "./deserialize.ts";

/** Returns `A`, `A::B` or `::A` if `node` is just such a constant. */
export function constantName(node: Node | undefined): string | undefined {
  if (node?.type === "ConstantRead" || node?.type === "ConstantTarget") return node.name;
  if (node?.type !== "ConstantPath" && node?.type !== "ConstantPathTarget") return;
  const [parent] = node.children;
  if (parent?.type === "Self") return node.name;
  const outer = parent ? constantName(parent) : "";
  return outer === undefined ? undefined : `${outer}::${node.name}`;
}

export function argumentsOf(call: Node): Node[] {
  return (call.arguments as Node | undefined)?.children ?? [];
}

/** The symbols and strings among `nodes`, and in the arrays among them. */
export function literalNames(nodes: readonly Node[]): string[] {
  return nodes.flatMap(({ type, unescaped, children }) => {
    if (type === "Symbol" || type === "String") return unescaped!;
    return type === "Array" || type === "Splat" ? literalNames(children) : [];
  });
}

/** The code of `span` on one line. */
export function oneLine({ text }: SourceFile, { start, end }: Span): string {
  return text.slice(start, end).split("\n").map((line) => line.trim()).join(" ");
}

/** The code of `span`, without the indentation of the line that it starts on. */
export function codeOf({ text }: SourceFile, { start, end }: Span): string {
  if (!text.slice(start, end).includes("\n")) return text.slice(start, end);
  const indent = /^[ \t]*/.exec(text.slice(text.lastIndexOf("\n", start) + 1, start))![0];
  const code = indent + text.slice(start, end);
  if (!code.includes("\t")) return outdent(code, indent.length);
  return outdent(code.replace(/^[ \t]*\t/gm, expandTabs), expandTabs(indent).length);
}

/** The class or module that a call such as `Struct.new(:x) do … end` makes, if it has a block. */
export function madeClass(
  file: SourceFile,
  call: Node,
): { kind: "class" | "module"; superclass?: string; block: Node } | undefined {
  const { block, receiver, name, start } = call;
  if (block?.type !== "Block") return;
  switch (`${constantName(receiver)?.replace(/^::/, "")}.${name}`) {
    case "Struct.new":
    case "Data.define":
      return { kind: "class", superclass: oneLine(file, { start, end: block.start }), block };
    case "Class.new": {
      const [parent] = argumentsOf(call);
      return { kind: "class", superclass: parent && oneLine(file, parent), block };
    }
    case "Module.new":
      return { kind: "module", block };
  }
}

/** Reads a method's parameters, what it yields, and whether it calls `super`. */
export function signatureOf(
  file: SourceFile,
  def: Node,
): Pick<ApiMethod, "parameters" | "yields" | "callsSuper"> {
  const parameters = (def.parameters?.children ?? []).toSorted((a, b) => a.start - b.start)
    .map((parameter) => oneLine(file, parameter));
  let yields: string | undefined;
  let callsSuper = false;
  const search = (node: Node) => {
    if (node.type === "Yield") {
      yields ??= argumentsOf(node).map((value) => yieldedName(file, value)).join(", ");
    }
    callsSuper ||= node.type === "Super" || node.type === "ForwardingSuper";
    for (const child of node.children) if (child.type !== "Def") search(child);
  };
  search(def);
  return {
    parameters: `(${parameters.join(", ")})`,
    ...yields !== undefined && { yields },
    callsSuper,
  };
}

/** A name for a value that is yielded: `size` for `@size` and for `box.size`. */
function yieldedName(file: SourceFile, value: Node): string {
  if (value.type === "InstanceVariableRead") return value.name!.slice(1);
  if (value.type !== "Call" || !/^\w+[?!]?$/.test(value.name!)) return oneLine(file, value);
  const made = value.name === "new" && constantName(value.receiver)?.split("::").at(-1);
  return made ? made.replace(/(?<=[a-z\d])[A-Z]/g, "_$&").toLowerCase() : value.name!;
}
