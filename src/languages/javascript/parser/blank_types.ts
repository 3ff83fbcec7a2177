/**
 * Blanks out everyday types, by the tree of acorn's TypeScript plug-in. Deno's stripper does the
 * same for all types, but first has to start Deno's support for Node, which takes twice as long.
 */
import type { AnyNode } from "npm:acorn@8.19.0";

/** The plug-in adds nodes and fields that acorn's types lack. */
type Node = Pick<AnyNode, "start" | "end"> & { type: string } & Record<string, unknown>;
type Span = readonly [start: number, end: number, fill?: string];

const WHOLLY_TYPE = /^TS(?:TypeAnnotation|TypeParameter(?:Declaration|Instantiation))$/;
const TYPE_STATEMENT = /^TS(?:Interface|TypeAlias)Declaration$/;
const ASSERTION = /^TS(?:As|Satisfies)Expression$/;

/** The fields of a node that stand for a TypeScript keyword, which has no node of its own. */
const MODIFIERS =
  /^(?:abstract|accessibility|accessor|declare|decorators|definite|implements|override|readonly)$/;

/** The text with its types blanked out, or `undefined` if it has any but everyday types. */
export function blankTypes(tree: AnyNode, text: string): string | undefined {
  const spans: Span[] = [];
  if (!collect(tree as unknown as Node, undefined, text, spans)) return;
  let result = "";
  for (const [start, end, fill = ""] of spans.sort((a, b) => a[0] - b[0])) {
    const blank = fill + text.slice(start + fill.length, end).replace(/[^\r\n]/g, " ");
    // Without a type, a line break in or after it might end a statement, or no longer end one.
    if (!fill && /[\r\n]/.test(blank)) return;
    if (!fill && /^\s*(?:[\r\n]\s*[-+*([`<\/]|\/[/*])/.test(text.slice(end))) return;
    result += text.slice(result.length, start) + blank;
  }
  return result + text.slice(result.length);
}

/**
 * Adds the spans of the types within `node` to `spans`. Returns false if blanking them out would
 * not be enough.
 */
function collect(node: Node, parent: Node | undefined, text: string, spans: Span[]): boolean {
  const { type, start, end } = node;
  if (WHOLLY_TYPE.test(type)) return spans.push([start, end]) > 0;
  if (TYPE_STATEMENT.test(type) || node.importKind === "type" || node.exportKind === "type") {
    const isStatement = /^(?:Program|BlockStatement)$/.test(parent!.type);
    return isStatement && spans.push([start, end, ";"]) > 0;
  }
  if (ASSERTION.test(type) || type === "TSNonNullExpression") {
    const inner = node.expression as Node;
    const word = /^([\s)]*)(?:as\b|satisfies\b|!)/.exec(text.slice(inner.end, end));
    // `a + b as T * c` would regroup.
    if (!word || inner.type === "BinaryExpression" && parent!.type === "BinaryExpression") {
      return false;
    }
    spans.push([inner.end + word[1]!.length, end]);
    return collect(inner, node, text, spans);
  }
  if (type.startsWith("TS") || type === "Identifier" && node.name === "this") return false;
  if (type === "PropertyDefinition" && !node.value && text[end - 1] !== ";") return false;
  if (node.typeParameters && /[\r\n]/.test(text.slice(start, (node.body as Node)?.start))) {
    return false;
  }
  if (node.optional && !/^(?:Member|Call)Expression$/.test(type)) {
    const mark = start + String(node.name).length;
    if (type !== "Identifier" || text[mark] !== "?") return false;
    spans.push([mark, mark + 1]);
  }
  return Object.entries(node).every(([key, value]) => {
    const values = [value].flat() as (Node | undefined)[];
    if (MODIFIERS.test(key)) return !values.some(Boolean);
    return values.every((child) => !child?.type || collect(child, node, text, spans));
  });
}
