/** Markdown, read by markdown-it, as the tree that every markup shares. */
import definitionLists from "npm:markdown-it-deflist@4.0.0";
import footnotes from "npm:markdown-it-footnote@4.0.0";
// The build for browsers is one file, and loads in half the time.
import MarkdownIt, { type Token } from "npm:markdown-it@15.0.3/browser";
import { MAX_DEPTH, RdocError } from "../error.ts";
import { HeadingIds } from "../headings.ts";
import { type Alignment, type Block, type Inline, type ListItem, plainText } from "../tree.ts";
import { footnoteBlocks } from "./footnotes.ts";
import { joinLines, type Line } from "./lines.ts";
import { markdownSpans } from "./markdown_spans.ts";

let parser: ReturnType<typeof createParser> | undefined;

function createParser() {
  // Past its own limit markdown-it drops text, so ours comes first. A list counts twice there.
  const options = { html: true, linkify: true, maxNesting: 2 * MAX_DEPTH + 8 };
  const parser = new MarkdownIt(options)
    .use(footnotes).use(definitionLists)
    // HTML is read tag by tag, and an escaped character stays apart from the text round it.
    .disable(["html_block", "text_join"]);
  // The formatters vet and encode every URL.
  parser.validateLink = () => true;
  parser.normalizeLink = (url) => url;
  return parser;
}

export function parseMarkdown(lines: readonly Line[]): Block[] {
  const tokens = (parser ??= createParser()).parse(joinLines(lines), {});
  return new TokenReader(tokens, lines).blocks(0);
}

class TokenReader {
  readonly #ids = new HeadingIds();
  #at = 0;
  /** The line of the latest token that had one, from 0. */
  #row = 0;

  constructor(readonly tokens: readonly Token[], readonly lines: readonly Line[]) {}

  /** Calls `read` for each token up to the one that closes the element in hand. */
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
    return this.#each((token) => this.#block(token, depth + 1)).flat();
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
      markdownSpans(children ?? [], (offset) => this.lines[this.#row + offset] ?? this.lines[0]!)
    ).flat();
  }
}
