/** Builds the side menu that lists a site's pages or classes. */
import { relativeUrl } from "../links/urls.ts";
import { escapeHtml } from "./escape_html.ts";

/**
 * A list shows at most this many entries round the current one. Every page has the menu, so without
 * a limit a site's size would grow with the square of its pages.
 */
const MAX_NEIGHBOURS = 120;

interface Entry {
  /** The entry's place among its parent's `entries`. */
  readonly index: number;
  label: string;
  /** The path of the entry's page. A folder may have none. */
  page?: readonly string[];
  readonly entries: Entry[];
  readonly byName: Map<string, Entry>;
  /**
   * Caches the entry's HTML for the pages that are not within the entry. The key is the page's
   * folder, since links are relative.
   */
  readonly items: Map<string, string>;
}

/** A site's pages as a tree. In a large site, only the branch of the current page is unfolded. */
export class Menu {
  readonly #root = entry("", 0);
  #size = 0;

  /** Adds the page whose path is `page`. `names` are its place in the tree, from the top down. */
  add(names: readonly string[], label: string, page: readonly string[]): void {
    this.#size++;
    let parent = this.#root;
    for (const name of names) {
      if (!parent.byName.has(name)) {
        parent.entries.push(entry(name, parent.entries.length));
        parent.byName.set(name, parent.entries.at(-1)!);
      }
      parent = parent.byName.get(name)!;
    }
    Object.assign(parent, { label, page });
  }

  /**
   * Returns the menu for a page in `folder`. `names` are that page's place in the tree, if it has
   * one.
   */
  html(folder: readonly string[], names: readonly string[] = []): string {
    return this.#list(this.#root, names, folder);
  }

  #list(parent: Entry, [name, ...deeper]: readonly string[], folder: readonly string[]): string {
    const { entries } = parent;
    const open = name === undefined ? undefined : parent.byName.get(name);
    const centred = (open?.index ?? 0) - MAX_NEIGHBOURS / 2;
    const start = Math.max(0, Math.min(centred, entries.length - MAX_NEIGHBOURS));
    const [before, after] = [entries[start - 1], entries[start + MAX_NEIGHBOURS]];
    const showsAll = this.#size <= MAX_NEIGHBOURS || entries.length === 1;
    const item = (entry: Entry, isOpen: boolean) => {
      const inner = isOpen || showsAll ? this.#list(entry, isOpen ? deeper : [], folder) : "";
      return link(entry, entry.label, folder, isOpen && deeper.length === 0) +
        (inner && `\n${inner}`);
    };
    const key = folder.join("/");
    const items = entries.slice(start, start + MAX_NEIGHBOURS).map((entry) => {
      if (entry === open) return item(entry, true);
      if (!entry.items.has(key)) entry.items.set(key, item(entry, false));
      return entry.items.get(key)!;
    });
    if (before) items.unshift(link(before, `… ${start} more`, folder));
    if (after) items.push(link(after, `… ${entries.length - after.index} more`, folder));
    return items.length === 0 ? "" : `<ul>\n<li>${items.join("</li>\n<li>")}</li>\n</ul>\n`;
  }
}

function entry(name: string, index: number): Entry {
  return { index, label: name, entries: [], byName: new Map(), items: new Map() };
}

/** Links to an entry. A folder without a page of its own links to its first page. */
function link(entry: Entry, label: string, folder: readonly string[], isCurrent = false): string {
  while (!entry.page) entry = entry.entries[0]!;
  const href = escapeHtml(relativeUrl(folder, entry.page));
  return isCurrent
    ? `<a href="${href}" aria-current="page"><strong>${escapeHtml(label)}</strong></a>`
    : `<a href="${href}">${escapeHtml(label)}</a>`;
}
