/** Shows YARD's tags, such as `@param` and `@return`, as lists at the end of their comment. */
import { codeFences } from "../markup/read/directive_line.ts";
import { joinLines, type Line, marginOf } from "../markup/read/lines.ts";
import type { Block, Document, Inline, ListItem } from "../markup/tree.ts";

type Parse = (lines: Line[]) => Document;

/**
 * For each known tag, the title of its list, and whether its text starts with a name or with types.
 * Any other word, such as `@size`, is taken for a variable.
 */
const TAGS = new Map<string, [title: string, head?: "name" | "types"]>([
  ["abstract", ["Abstract"]],
  ["deprecated", ["Deprecated"]],
  ["note", ["Note"]],
  ["example", ["Examples"]],
  ["overload", ["Overloads"]],
  ["!method", ["Method"]],
  ["!attribute", ["Attribute"]],
  ["param", ["Parameters", "name"]],
  ["option", ["Options", "name"]],
  ["yield", ["Yields", "types"]],
  ["yieldparam", ["Block parameters", "name"]],
  ["yieldreturn", ["Block returns", "types"]],
  ["return", ["Returns", "types"]],
  ["raise", ["Raises", "types"]],
  ["see", ["See also"]],
  ["since", ["Since"]],
  ["version", ["Version"]],
  ["author", ["Author"]],
  ["api", ["API"]],
  ["private", ["Private"]],
  ["!visibility", ["Visibility"]],
  ["todo", ["To do"]],
]);
const TAG = /^@(!?\w+)(?: +(?![ =])|$)/;
const TYPES = /^\[((?:[^[\]]|\[[^[\]]*\])*)\] */;
/** Matches a name, but not `(see Box#add)`, which refers to the tags of another method. */
const NAME = /^(?!\(see )([^\s[]+) */;
/**
 * How deep tags may nest. A tag such as `@overload` holds tags of its own, but those hold no
 * further ones.
 */
const MAX_TAG_DEPTH = 1;

/** One tag: the rest of its first line, and the lines that continue it. */
interface Tag {
  name: string;
  first: Line;
  rest: Line[];
}

/** Parses the comment of a definition. `parse` reads its prose, and the text of each tag. */
export function parseWithTags(lines: Line[], parse: Parse, depth: number = 0): Document {
  const { prose, tags } = depth > MAX_TAG_DEPTH ? { prose: lines, tags: [] } : takeTags(lines);
  const document = parse(prose);
  if (tags.length === 0) return document;
  const byName = Map.groupBy(tags, ({ name }) => name);
  const items = [...TAGS].flatMap(([name, [title]]): ListItem[] => {
    const bodies = byName.get(name)?.map((tag) => bodyOf(tag, parse, depth));
    if (!bodies) return [];
    const isList = name !== "example" && (bodies.length > 1 || TAGS.get(name)![1] !== undefined);
    const items = bodies.map((blocks) => ({ labels: [], blocks }));
    const blocks: Block[] = isList
      ? [{ type: "list", style: "bullet", start: 1, items }]
      : bodies.flat();
    return [{ labels: [[{ type: "text", text: title, literal: true }]], blocks }];
  });
  document.blocks.push({ type: "list", style: "note", start: 1, items });
  return document;
}

/**
 * Separates the tags from the prose. A tag starts at the margin, and continues over the lines that
 * are indented or blank.
 */
function takeTags(lines: Line[]): { prose: Line[]; tags: Tag[] } {
  const [prose, tags]: [Line[], Tag[]] = [[], []];
  const inCode = codeFences();
  let open: Tag | undefined;
  for (const line of lines) {
    const [mark = "", name = ""] = !inCode(line.text) && line.indent === 0 && TAG.exec(line.text) ||
      [];
    if (TAGS.has(name)) {
      tags.push(open = { name, first: { ...line, text: line.text.slice(mark.length) }, rest: [] });
    } else if (open && (line.indent > 0 || line.text === "")) {
      open.rest.push(line);
    } else {
      if (open) prose.push({ ...line, text: "" });
      prose.push(line);
      open = undefined;
    }
  }
  return { prose, tags };
}

function bodyOf({ name, first, rest }: Tag, parse: Parse, depth: number): Block[] {
  const margin = marginOf(rest);
  const below = rest.map((line) => ({ ...line, indent: line.text ? line.indent - margin : 0 }));
  if (name === "example") {
    const text = joinLines(below).replace(/^\n+/, "").trimEnd();
    return [...parse([first]).blocks, ...text ? [{ type: "verbatim", text } as const] : []];
  }
  if (name === "overload" || name === "!method" || name === "!attribute") {
    const signature: Block = { type: "paragraph", children: [{ type: "code", text: first.text }] };
    return [...first.text ? [signature] : [], ...parseWithTags(below, parse, depth + 1).blocks];
  }
  const { head, text } = splitHead(name, first.text);
  const { blocks } = parse([{ ...first, text }, ...below]);
  if (head.length === 0) return blocks;
  const opening = blocks[0]?.type === "paragraph" ? blocks[0].children : undefined;
  const children: Inline[] = opening ? [...head, { type: "text", text: " — " }, ...opening] : head;
  return [{ type: "paragraph", children }, ...blocks.slice(opening ? 1 : 0)];
}

/** Takes the name and the types, in either order, from the start of a tag's text. */
function splitHead(tag: string, text: string): { head: Inline[]; text: string } {
  const kind = TAGS.get(tag)![1];
  const take = (pattern: RegExp) => {
    const [all = "", part] = pattern.exec(text) ?? [];
    text = text.slice(all.length);
    return part;
  };
  // An option is written after the name of its hash: `@option opts [String] :key`.
  if (tag === "option") take(/^\w+ +(?=[[:])/);
  const before = kind && take(TYPES);
  const name = kind === "name" ? take(NAME) : undefined;
  const types = before ?? (kind && take(TYPES));
  const head: Inline[] = [];
  if (name) head.push({ type: "code", text: name });
  if (types) head.push({ type: "text", text: `${name ? " " : ""}(${types})` });
  return { head, text: text.replace(/^- +/, "") };
}
