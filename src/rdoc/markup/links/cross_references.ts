/** Resolves references between the pages of a site, and to a table of symbols. */
import { HeadingIds, HeadingIndex, headingsOf } from "../headings.ts";
import type { References } from "../options.ts";
import { splitLabel, titleOfLabel } from "./reference.ts";
import { SymbolTable } from "./symbol_table.ts";
import type { Document } from "../tree.ts";
import { commonStart, fragment, relativeUrl, rootedUrl, segmentsOf } from "./urls.ts";
import { Menu } from "../write/menu.ts";

/** What a site can link to besides its pages. */
export interface CrossReferencesOptions {
  /** Names such as `A::B` and `A#m`, each with its URL. A relative URL starts from `root`. */
  symbols?: Record<string, string>;
  /** The site's top folder. The default is the deepest folder that holds every page. */
  root?: string;
}

interface Page {
  path: string[];
  /** The file's name without its extension, in its original case. */
  stem: string;
  title: string;
  headings: HeadingIndex;
}

const EXTENSION = /(?<=[^/])\.(?:rdoc|html?|md|markdown)$/i;
const INDEX = /^index\.\w+$/i;
/**
 * Matches a lower-case word. Running text is full of these, so one becomes a link only if it is
 * written as code or as a link's target.
 */
const ORDINARY_WORD = /^[\p{Ll}\p{N}-]+$/u;

/**
 * The pages of a site and a table of symbols, for links between them. Add every page before
 * formatting any. Paths use forward slashes, and are all absolute or all relative to one folder.
 *
 * @example
 * ```ts
 * import { equal } from "node:assert/strict";
 * import { CrossReferences, parse, toHtml } from "@mucgly/cli/rdoc";
 *
 * const index = parse("See install@From+source.");
 * const site = new CrossReferences();
 * site.addPage("site/index.html", index);
 * site.addPage("site/guide/install.html", parse("== From source"));
 * equal(
 *   toHtml(index, { references: site.from("site/index.html") }),
 *   '<p>See <a href="guide/install.html#from-source">From source</a>.</p>\n',
 * );
 * ```
 */
export class CrossReferences {
  readonly #symbols: SymbolTable;
  readonly #root: string[] | undefined;
  /**
   * The pages by each suffix of their path, in lower case and without the extension, such as
   * `install` and `guide/install`. The inner map is keyed by the whole path.
   */
  readonly #pages = new Map<string, Map<string, Page>>();
  readonly #byPath = new Map<string, Page>();
  #commonFolder: string[] | undefined;
  #menu: Menu | undefined;

  /** Starts a site that has no pages yet. */
  constructor({ symbols = {}, root }: CrossReferencesOptions = {}) {
    this.#symbols = new SymbolTable(symbols);
    this.#root = root === undefined ? undefined : segmentsOf(root);
  }

  /** Makes `document`, to be written to `outputPath`, and its headings targets of references. */
  addPage(outputPath: string, document: Document): void {
    const path = segmentsOf(outputPath);
    const folder = path.slice(0, -1);
    const stem = (path.at(-1) ?? "").replace(EXTENSION, "");
    const title = document.title ?? headingsOf(document.blocks)[0]?.text ?? stem;
    const page: Page = { path, stem, title, headings: new HeadingIndex(document.blocks) };
    this.#byPath.set(path.join("/"), page);
    this.#menu = undefined;
    for (let start = 0; start < path.length; start++) {
      const name = [...folder.slice(start), stem].join("/").toLowerCase();
      this.#pages.set(name, (this.#pages.get(name) ?? new Map()).set(path.join("/"), page));
    }
    this.#commonFolder = commonStart(this.#commonFolder ?? folder, folder);
  }

  /** The `references` option for the page at `outputPath`. Its URLs are relative to that page. */
  from(outputPath: string): References {
    const path = segmentsOf(outputPath);
    const folder = path.slice(0, -1);
    return {
      fromRoot: (url) => this.#fromRoot(url, folder),
      menu: () =>
        this.#byPath.size < 2
          ? ""
          : (this.#menu ??= this.#buildMenu()).html(folder, this.#placeOf(path)),
      resolve: (reference, context) => {
        if (context === "text" && ORDINARY_WORD.test(reference)) return undefined;
        const symbol = this.#symbols.find(reference);
        if (symbol !== undefined) return { url: this.#fromRoot(symbol, folder) };

        const [name, label] = splitLabel(reference);
        const page = this.#findPage(name, folder);
        if (!page) {
          const isAddress = context === "text" && ORDINARY_WORD.test(name);
          return label && !isAddress ? this.#symbolHeading(name, label, folder) : undefined;
        }
        const url = relativeUrl(folder, page.path);
        const isSelf = page.path.join("/") === path.join("/");
        if (label) {
          const heading = page.headings.find(label);
          return heading &&
            { url: (isSelf ? "" : url) + fragment(heading.id), label: heading.text };
        }
        // "Install it" does not mean install.html, but "the README" does mean README.html.
        const isClear = /[./]/.test(name) || (name === page.stem && !ORDINARY_WORD.test(name));
        return context === "link" || (isClear && !isSelf) ? { url } : undefined;
      },
    };
  }

  /**
   * Links to a heading in the documentation of a symbol. The table of symbols does not list
   * headings, so the anchor is assumed to be the one that `--rdoc` would give.
   */
  #symbolHeading(
    name: string,
    label: string,
    folder: readonly string[],
  ): ReturnType<References["resolve"]> {
    const symbol = this.#symbols.find(name);
    if (symbol === undefined) return;
    const title = titleOfLabel(label.replace(/-(?=[2-7][\dA-F])/g, "%"));
    const anchor = fragment(new HeadingIds().next(title));
    const url = symbol + (symbol.includes("#") ? anchor.replace("#", "-") : anchor);
    return { url: this.#fromRoot(url, folder), label: title };
  }

  /**
   * Finds the page called `name` that is nearest to `folder`. Returns `undefined` if two are
   * equally near.
   */
  #findPage(name: string, folder: readonly string[]): Page | undefined {
    const path = /^\.\.?\//.test(name) ? segmentsOf([...folder, name].join("/")).join("/") : name;
    const pages = this.#pages.get(path.replace(EXTENSION, "").toLowerCase());
    if (!pages) return undefined;
    const [best, next] = [...pages.values()]
      .map((page) => ({ page, shared: commonStart(folder, page.path).length }))
      .sort((a, b) => b.shared - a.shared || a.page.path.length - b.page.path.length);
    const isTie = best!.shared === next?.shared && best!.page.path.length === next.page.path.length;
    return isTie ? undefined : best!.page;
  }

  #fromRoot(url: string, folder: readonly string[]): string {
    return rootedUrl(url, this.#root ?? this.#commonFolder ?? folder, folder);
  }

  /**
   * The names that lead to a page in the menu. An index page stands for its folder, except in the
   * top folder.
   */
  #placeOf(path: readonly string[]): string[] {
    const names = path.slice(commonStart(this.#commonFolder ?? [], path).length);
    return names.length > 1 && INDEX.test(names.at(-1)!) ? names.slice(0, -1) : names;
  }

  #buildMenu(): Menu {
    const menu = new Menu();
    const key = ({ path }: Page) =>
      path.join("\0").replace(/[^\0]*$/, (name) => INDEX.test(name) ? "" : name);
    for (const page of [...this.#byPath.values()].sort((a, b) => key(a) < key(b) ? -1 : 1)) {
      menu.add(this.#placeOf(page.path), page.title, page.path);
    }
    return menu;
  }
}
