/** Converts the inline tokens of markdown-it to nodes of the tree. */
import type { Token } from "npm:markdown-it@15.0.3/browser";
import { allowedName, attributesOf } from "../sanitizer.ts";
import { type Inline, plainText, type Position } from "../tree.ts";
import { footnoteMark } from "./footnotes.ts";
import { InlineBuilder } from "./inline_builder.ts";
import { labelledLink } from "./link_markup.ts";
import { type OpenTags, VOID } from "./open_tags.ts";
import { type Typeface, TYPEFACES } from "./syntax.ts";

/** The tags that the tree has typefaces for. */
const TYPEFACE_OF_TAG = new Map<string, Typeface>([
  ...TYPEFACES.map((tag) => [tag, tag as Typeface] as const),
  ["b", "strong"],
  ["i", "em"],
  ["s", "del"],
  ["tt", "code"],
]);

/**
 * Converts the inline tokens of one block. `lineAt(0)` is the position of the block's first line.
 */
export function markdownSpans(
  tokens: readonly Token[],
  lineAt: (offset: number) => Position,
  tags: OpenTags,
): Inline[] {
  const out = new InlineBuilder(lineAt(0));
  const targets: string[] = [];
  const closed = new Set(
    tokens.filter(({ type, content }) => type === "html_inline" && content[1] === "/")
      .map(({ content }) => allowedName(content)),
  );
  let row = 0;

  function open(tag: string, source: string, target?: string): void {
    if (target !== undefined) targets.push(target);
    out.open(tag, source);
  }

  function close(tag: string): void {
    if (!out.isOpen(tag)) return;
    out.close(tag, (children) => {
      if (tag === "a") return link(targets.pop() ?? "", children, lineAt(row));
      const style = TYPEFACE_OF_TAG.get(tag)!;
      return style === "code"
        ? { type: "code", text: plainText(children).replaceAll("\n", " ") }
        : { type: "styled", style, children };
    });
  }

  function html(source: string): void {
    if (source.startsWith("<!--")) return;
    const tag = allowedName(source) ?? "";
    const closing = source[1] === "/";
    const attributes = attributesOf(source);
    const [href, src, alt = ""] = ["href", "src", "alt"].map((name) => attributes.get(name));
    const hasAny = (names: string) => names.split(" ").some((name) => attributes.has(name));
    // A tag that its paragraph never closes is more likely a placeholder, as in `cp <source> .`
    const isPaired = closing
      ? tags.has(tag)
      : closed.has(tag) || (VOID.test(tag) && source !== "<source>");
    if (tag === "br") out.add({ type: "break" });
    else if (tag === "img" && src && !hasAny("width height align srcset")) {
      out.add({ type: "image", target: src, alt });
    } else if (closing && out.isOpen(tag)) close(tag);
    else if (tag === "a" && href !== undefined && !hasAny("name id")) open(tag, source, href);
    else if (!closing && TYPEFACE_OF_TAG.has(tag)) open(tag, source);
    else if (tag && isPaired) tags.take(source).forEach((node) => out.add(node));
    else out.add(literal(source));
  }

  for (const [index, token] of tokens.entries()) {
    const { type, tag, content, nesting } = token;
    if (type === "softbreak" || type === "hardbreak") row++;
    if (type === "link_open") open(tag, "", String(token.attrGet("href")));
    else if (nesting > 0) open(tag, "");
    else if (nesting < 0) close(tag);
    else if (type === "html_inline") html(content);
    else if (isSuppressed(token, tokens[index - 1])) out.add(literal(content.slice(1)));
    else for (const node of leaves(token)) out.add(node);
  }
  return out.finish();
}

/** As in RDoc, a backslash before a capitalised word keeps it from becoming a link. */
function isSuppressed({ type, content }: Token, before: Token | undefined): boolean {
  return type === "text_special" && /^\\\p{Lu}$/u.test(content) &&
    !/[^\s(]$/.test(before?.content ?? "");
}

function leaves(token: Token): Inline[] {
  const text = token.content;
  switch (token.type) {
    case "text":
      return text === "" ? [] : [{ type: "text", text }];
    case "code_inline":
      return [{ type: "code", text }];
    case "softbreak":
      return [{ type: "text", text: "\n" }];
    case "hardbreak":
      return [{ type: "break" }];
    case "image": {
      const alt = (token.children ?? []).map(({ content }) => content).join("");
      return [{ type: "image", target: String(token.attrGet("src")), alt }];
    }
    case "footnote_ref": {
      const { id, subId } = token.meta as { id: number; subId?: number };
      return [footnoteMark(id + 1, !subId)];
    }
    default:
      return text === "" ? [] : [literal(text)];
  }
}

function literal(text: string): Inline {
  return { type: "text", text, literal: true };
}

/** Makes a link. RDoc's own schemes work here too, but a link to a picture stays a link. */
function link(target: string, children: Inline[], { file, line }: Position): Inline {
  const position = file === undefined ? { line } : { file, line };
  return /^(?:link|rdoc-\w+):/.test(target)
    ? labelledLink(target, children, position)
    : { type: "link", target, children, position };
}
