/** Turns references into links and checks every URL, before a document is written. */
import { HeadingIndex } from "../headings.ts";
import { replaceNames } from "./names.ts";
import type { FormatOptions, References } from "../options.ts";
import { replaceEach } from "../replace.ts";
import defer * as sanitizer from "../sanitizer.ts";
import type { Document, Inline } from "../tree.ts";
import { fragment, safeUrl } from "./urls.ts";

type Link = Extract<Inline, { type: "link" }>;
type Found = ReturnType<References["resolve"]>;

/** The options that a site of API documentation adds to the public ones. */
export interface LinkOptions extends FormatOptions {
  /** Whether plain lower-case words are looked up as references too. */
  everyWord?: boolean;
  /** Returns the site's URL for a relative URL that names one of its pages, or a page's source. */
  pageAt?(url: string): string | undefined;
  /** Returns the site's URL for a local image. */
  imageAt?(url: string): string | undefined;
}

const RDOC_SOURCE = /^([^:#]+\.rdoc)(?:#(?:label-)?(.+))?$/;
const MARKDOWN_SOURCE = /^([^:#]+\.(?:rdoc|md|markdown))(?:#(?:label-)?(.+))?$/;
/**
 * Matches a target such as `Box@Sizes` or `Box#add`, which is more likely a reference than a file.
 */
const LOOKS_LIKE_NAME = /^(?!.*\.html?(?:$|[#?]))(?:(?:::)?[A-Z]|[\w.-]*@)[^/]*$/;

/**
 * Prepares inline nodes for either formatter. In the nodes that it returns, references have become
 * links, no link holds another, every URL is safe to write, and every tag is harmless.
 */
export class Linker {
  readonly #headings: HeadingIndex;
  readonly #options: LinkOptions;
  /** Matches a link to the source of another page. The groups are its name and the anchor. */
  readonly #sourceUrl: RegExp;

  constructor(document: Document, options: LinkOptions) {
    this.#headings = new HeadingIndex(document.blocks);
    this.#options = options;
    this.#sourceUrl = document.markup === "markdown" ? MARKDOWN_SOURCE : RDOC_SOURCE;
  }

  /**
   * Returns `nodes` with their links resolved. If `linksNames` is false, names in plain text and
   * code are not linked, as in a heading. `inLink` is true for the label of a link.
   */
  link(nodes: readonly Inline[], linksNames = true, inLink = false): Inline[] {
    return replaceEach(nodes, (node) => {
      switch (node.type) {
        case "text":
          return linksNames && !node.literal ? this.#linkText(node.text) : node;
        case "code":
          return linksNames ? this.#linkCode(node.text) : node;
        case "styled":
          return { ...node, children: this.link(node.children, linksNames, inLink) };
        case "link":
          return this.#linkExplicit(node, inLink);
        case "image": {
          const target = this.#imageUrl(this.#rooted(node) ?? node.target);
          return target ? { ...node, target } : { type: "text", text: node.alt || node.target };
        }
        case "html":
          return { ...node, tag: sanitizer.sanitize(node.tag, this.#vetUrl) };
        case "break":
          return node;
      }
    });
  }

  readonly #vetUrl = (target: string, isImage: boolean): string | undefined => {
    if (isImage) return this.#imageUrl(target);
    return safeUrl(this.#resolveUrl({ type: "link", target, children: [] })?.url ?? target);
  };

  #imageUrl(url: string): string | undefined {
    return safeUrl(this.#options.imageAt?.(url) ?? url);
  }

  #linkExplicit(link: Link, inLink: boolean): Inline | Inline[] {
    const name = link.target.replace(/^rdoc-ref:/, "");
    const isReference = name !== link.target;
    const found = isReference ? this.#resolveReference(name) : this.#resolveUrl(link);
    if (!found) {
      const { line = 1, file } = link.position ?? {};
      this.#options.warn?.(
        `Cannot resolve "${link.target}": no single page, heading or symbol has that name`,
        line,
        file,
      );
    }
    const children: Inline[] = link.children.length > 0
      ? this.link(link.children, false, true)
      : [{ type: "text", text: found?.label ?? name }];
    const target = found && !inLink && safeUrl(found.url);
    return target ? { ...link, target, children } : children;
  }

  #resolveReference(name: string): Found {
    if (name.startsWith("@")) return this.#ownHeading(name.slice(1));
    return this.#options.references?.resolve(name, "link") ?? this.#ownHeading(name);
  }

  /**
   * Resolves a link's URL. The forms that documents written for RDoc use are converted to this
   * site's URLs: `#label-Heading`, `page.rdoc` and `Box@Heading`.
   */
  #resolveUrl(link: Link): Found {
    const url = this.#rooted(link) ?? link.target;
    const label = /^#(?:(?:class|module|method)-.*?-)?label-(.*)/s.exec(url)?.[1];
    if (label !== undefined) {
      return this.#ownHeading(label) ?? { url: this.#options.pageAt?.(url) ?? url };
    }
    const [, page, anchor] = this.#sourceUrl.exec(link.target) ?? [];
    const mended = this.#options.pageAt?.(url);
    if (mended) return { url: mended };
    if (page) {
      return this.#options.references?.resolve(anchor ? `${page}@${anchor}` : page, "link") ??
        { url };
    }
    const isName = !link.rooted && LOOKS_LIKE_NAME.test(url);
    return (isName ? this.#resolveReference(url) : undefined) ?? { url };
  }

  #rooted({ target, rooted }: { target: string; rooted?: boolean }): string | undefined {
    return rooted ? this.#options.references?.fromRoot?.(target) : undefined;
  }

  #ownHeading(label: string): Found {
    const heading = this.#headings.find(label);
    if (heading) return { url: fragment(heading.id), label: heading.text };
    // In API documentation, the heading may be in another comment on the same page.
    return this.#options.pageAt && this.#options.references?.resolve(`@${label}`, "link");
  }

  #linkText(text: string): Inline[] {
    if (!this.#options.references && !text.includes("@")) return [{ type: "text", text }];
    return replaceNames(text, (name) => this.#linkName(name), this.#options.everyWord);
  }

  #linkName(name: string): Inline | undefined {
    // In lower case, `@name` is more likely a variable or a user than a heading.
    const found = /^@\p{Lu}/u.test(name)
      ? this.#ownHeading(name.slice(1))
      : this.#options.references?.resolve(name, "text");
    const target = found && safeUrl(found.url);
    if (!target) return undefined;
    return { type: "link", target, children: [{ type: "text", text: found.label ?? name }] };
  }

  #linkCode(text: string): Inline {
    const name = text.replace(/^\\/, "");
    const found = this.#options.references?.resolve(name, "code");
    const target = found && safeUrl(found.url);
    // In code, a leading backslash is dropped only if it suppresses a link.
    if (!target) return { type: "code", text };
    const code: Inline = { type: "code", text: name };
    return name === text ? { type: "link", target, children: [code] } : code;
  }
}
