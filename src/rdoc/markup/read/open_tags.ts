/** Balances the HTML tags of a Markdown document, so that they cannot affect the page round it. */
import { allowedName } from "../sanitizer.ts";
import type { Inline } from "../tree.ts";

/** The elements that have no content, and so no closing tag. */
export const VOID = /^(?:br|col|hr|img|source|wbr)$/;
/** The elements whose closing tag is optional. */
const SELF_ENDING = /^(?:p|li|d[dt]|t[dhr]|t(?:head|body|foot)|r[pt]|caption|colgroup)$/;

/** The elements that are open within one document, list item or quote. */
export class OpenTags {
  readonly #stack: string[] = [];
  readonly #counts = new Map<string, number>();

  has(name: string): boolean {
    return Boolean(this.#counts.get(name));
  }

  /**
   * Returns the nodes for an allowed tag. A closing tag first closes the elements that are still
   * open inside its element. A closing tag with nothing to close is dropped.
   */
  take(tag: string): Inline[] {
    const name = allowedName(tag)!;
    if (tag.startsWith("</")) {
      if (!this.has(name)) return [];
      const inner = this.#closeFrom(this.#stack.lastIndexOf(name) + 1);
      this.#pop();
      return [...inner, { type: "html", tag: `</${name}>` }];
    }
    if (!VOID.test(name)) {
      this.#stack.push(name);
      this.#counts.set(name, (this.#counts.get(name) ?? 0) + 1);
    }
    return [{ type: "html", tag }];
  }

  /** Returns the closing tags for all the elements that are still open. */
  closeAll(): Inline[] {
    return this.#closeFrom(0);
  }

  #closeFrom(depth: number): Inline[] {
    const closers: Inline[] = [];
    while (this.#stack.length > depth) {
      const name = this.#pop();
      if (!SELF_ENDING.test(name)) closers.push({ type: "html", tag: `</${name}>` });
    }
    return closers;
  }

  #pop(): string {
    const name = this.#stack.pop()!;
    this.#counts.set(name, this.#counts.get(name)! - 1);
    return name;
  }
}
