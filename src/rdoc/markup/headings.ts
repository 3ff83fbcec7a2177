/** Gives headings their anchors, and finds a heading by the name that a reference uses. */
import { type Block, plainText } from "./tree.ts";
import { WORD, WordPattern } from "./word_pattern.ts";

const NOT_IN_SLUG = new WordPattern(String.raw`[^${WORD}\s-]`, "gu");

/** The facts about a heading that references and the table of contents need. */
export interface Heading {
  level: number;
  id: string;
  text: string;
}

/**
 * Makes an anchor in GitHub's style, so that one link fits both the HTML and the Markdown of a
 * page.
 */
function slug(text: string): string {
  return text.toLowerCase().replace(NOT_IN_SLUG.for(text), "").replace(/\s/g, "-");
}

/**
 * Gives each heading a unique anchor. An anchor depends only on the heading's text, and on how many
 * earlier headings had the same anchor.
 */
export class HeadingIds {
  readonly #repeats = new Map<string, number>();

  next(text: string): string {
    const base = slug(text) || "section";
    let id = base;
    while (this.#repeats.has(id)) {
      const repeat = this.#repeats.get(base)! + 1;
      this.#repeats.set(base, repeat);
      id = `${base}-${repeat}`;
    }
    this.#repeats.set(id, 0);
    return id;
  }
}

/** Lists every heading that has text, in order, including those inside lists and quotes. */
export function headingsOf(blocks: readonly Block[], found: Heading[] = []): Heading[] {
  for (const block of blocks) {
    if (block.type === "quote") headingsOf(block.blocks, found);
    if (block.type === "list") block.items.forEach((item) => headingsOf(item.blocks, found));
    if (block.type === "heading") {
      const text = plainText(block.children);
      if (text !== "") found.push({ level: block.level, id: block.id, text });
    }
  }
  return found;
}

/** Finds a page's headings by the part of a reference that follows `@`. */
export class HeadingIndex {
  readonly #byName = new Map<string, Heading>();

  constructor(blocks: readonly Block[]) {
    const headings = headingsOf(blocks);
    // A later entry replaces an earlier one. So the first of two equal headings wins, and a
    // heading's exact text ("C++", "C#") wins over another's anchor.
    for (const heading of headings) this.#byName.set(heading.id, heading);
    for (const heading of headings.reverse()) this.#byName.set(heading.text, heading);
  }

  /**
   * Finds the heading that `label` names. In a label, `+` stands for a space, and a character may
   * be escaped as in a URL (`%3F`) or as in RDoc (`-3F`).
   */
  find(label: string): Heading | undefined {
    const spaced = label.replaceAll("+", " ");
    for (const name of [label, decode(spaced), decode(spaced.replace(/-(?=[\dA-F]{2})/g, "%"))]) {
      const heading = this.#byName.get(name) ?? this.#byName.get(slug(name));
      if (heading) return heading;
    }
  }
}

/** Decodes the percent escapes of `text`, or returns it unchanged if they are malformed. */
export function decode(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
