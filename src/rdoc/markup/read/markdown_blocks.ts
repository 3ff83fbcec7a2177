/** Parses Markdown with markdown-it, and converts its blocks to the tree that all markups share. */
import definitionLists from "npm:markdown-it-deflist@4.0.0";
import footnotes from "npm:markdown-it-footnote@4.0.0";
// The build for browsers is one file, and loads in half the time.
import MarkdownIt, { type Token } from "npm:markdown-it@15.0.3/browser";
import { MAX_DEPTH, RdocError } from "../error.ts";
import { HeadingIds } from "../headings.ts";
import { allowedName, splitAtTags } from "../sanitizer.ts";
import { type Alignment, type Block, type Inline, type ListItem, plainText } from "../tree.ts";
import { footnoteBlocks } from "./footnotes.ts";
import { joinLines, type Line } from "./lines.ts";
import { markdownSpans } from "./markdown_spans.ts";
import { OpenTags } from "./open_tags.ts";

let parser: ReturnType<typeof createParser> | undefined;

function createParser() {
  // markdown-it silently drops text beyond its limit on nesting, so its limit is set above ours. A
  // list counts there as two levels.
  const options = { html: true, linkify: true, maxNesting: 2 * MAX_DEPTH + 8 };
  const parser = new MarkdownIt(options)
    .use(footnotes).use(definitionLists)
    // With this rule disabled, an escaped character stays a separate token, and is never linked.
    .disable(["text_join"]);
  parser.core.ruler.after("block", "unlisted_html", (state) => {
    state.tokens = state.tokens.flatMap((token) => {
      if (token.type !== "html_block") return token;
      token.content = withoutComments(token.content).trim();
      if (allowedName(token.content)) return token;
      // A block that starts with any other tag is a paragraph, in which that tag is text.
      const text = Object.assign(new state.Token("inline", "", 0), {
        content: token.content,
        children: [],
      });
      const open = Object.assign(new state.Token("paragraph_open", "p", 1), { map: token.map });
      return [open, text, new state.Token("paragraph_close", "p", -1)];
    });
  });
  // markdown-it must leave URLs alone, because our formatters check and encode them.
  parser.validateLink = () => true;
  parser.normalizeLink = (url) => url;
  return parser;
}

function withoutComments(html: string): string {
  return html.replace(/<!--[^]*?(-->|$)/g, (comment, end) => end ? "" : comment);
}

/** Splits a block of HTML into tags and text. The text is never read as markup or as references. */
function htmlNodes(html: string, tags: OpenTags): Inline[] {
  const { unescapeAll } = parser!.utils;
  return splitAtTags(html).flatMap(({ source, isTag }): Inline[] => {
    if (isTag) return tags.take(source);
    return [{
      type: "text",
      text: source.replace(/&#?\w+;/g, (entity) => unescapeAll(entity)),
      literal: true,
    }];
  });
}

export function parseMarkdown(lines: readonly Line[]): Block[] {
  const tokens = (parser ??= createParser()).parse(joinLines(lines), {});
  return new TokenReader(tokens, lines).blocks(0);
}

class TokenReader {
  readonly #ids = new HeadingIds();
  #at = 0;
  /** The line number, counted from 0, of the latest token that had one. */
  #row = 0;
  #tags = new OpenTags();

  constructor(readonly tokens: readonly Token[], readonly lines: readonly Line[]) {}

  /** Calls `read` for each token up to the one that closes the current element. */
  #each<T>(read: (token: Token) => T): T[] {
    const results: T[] = [];
    for (let token; (token = this.tokens[this.#at++]) && token.nesting >= 0;) {
      this.#row = token.map?.[0] ?? this.#row;
      results.push(read(token));
    }
    return results;
  }

  blocks(depth: number): Block[] {
    if (depth > MAX_DEPTH) {
      throw new RdocError(`Lists and quotes nest over ${MAX_DEPTH} deep`, this.lines[this.#row]!);
    }
    const outer = this.#tags;
    this.#tags = new OpenTags();
    const blocks = this.#each((token) => this.#block(token, depth + 1)).flat();
    const closers = this.#tags.closeAll();
    this.#tags = outer;
    return closers.length > 0 ? [...blocks, { type: "html", children: closers }] : blocks;
  }

  #block(token: Token, depth: number): Block | Block[] {
    switch (token.type) {
      case "paragraph_open": {
        const children = this.#inline();
        const isBlank = children.every((node) => node.type === "text" && node.text.trim() === "");
        return isBlank ? [] : { type: "paragraph", children };
      }
      case "heading_open": {
        const children = this.#inline();
        const id = this.#ids.next(plainText(children));
        return { type: "heading", level: Number(token.tag[1]), id, children };
      }
      case "code_block":
      case "fence": {
        const language = /^[\w+#.-]+/.exec(token.info.trim())?.[0];
        const text = token.content.replace(/\n$/, "");
        return { type: "verbatim", text, ...language && { language } };
      }
      case "html_block": {
        const children = htmlNodes(token.content, this.#tags);
        return children.length > 0 ? { type: "html", children } : [];
      }
      case "hr":
        return { type: "rule" };
      case "blockquote_open":
        return { type: "quote", blocks: this.blocks(depth) };
      case "bullet_list_open":
      case "ordered_list_open": {
        const items = this.#each(() => ({ labels: [], blocks: this.blocks(depth) }));
        const style = token.tag === "ul" ? "bullet" : "number";
        return { type: "list", style, start: Number(token.attrGet("start") ?? 1), items };
      }
      case "dl_open":
        return { type: "list", style: "note", start: 1, items: this.#definitions(depth) };
      case "table_open":
        return this.#table();
      case "footnote_block_open":
        return footnoteBlocks(this.#each(() => this.blocks(depth)));
      default:
        return [];
    }
  }

  #definitions(depth: number): ListItem[] {
    const items: ListItem[] = [];
    this.#each(({ type }) => {
      if (type === "dt_open") items.push({ labels: [this.#inline()], blocks: [] });
      else for (const block of this.blocks(depth)) items.at(-1)!.blocks.push(block);
    });
    return items;
  }

  #table(): Block {
    const align: Alignment[] = [];
    const cell = (token: Token) => {
      const side = /left|center|right/.exec(String(token.attrGet("style")))?.[0] as Alignment;
      if (token.tag === "th") align.push(side ?? null);
      return this.#inline();
    };
    const [header = [], ...rows] = this.#each(() => this.#each(() => this.#each(cell))).flat();
    return { type: "table", align, header, rows };
  }

  #inline(): Inline[] {
    return this.#each(({ children }) =>
      markdownSpans(
        children ?? [],
        (offset) => this.lines[this.#row + offset] ?? this.lines[0]!,
        this.#tags,
      )
    ).flat();
  }
}
