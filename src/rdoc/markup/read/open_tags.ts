/** Keeps the HTML of a Markdown document balanced, so that it cannot reach into the page round it. */
import { allowedName } from "../sanitizer.ts";
import type { Inline } from "../tree.ts";

/** The elements that have no content, and so no closing tag. */
export const VOID = /^(?:br|col|hr|img|source|wbr)$/;
/** The elements that a browser closes unasked. */
const SELF_ENDING = /^(?:p|li|d[dt]|t[dhr]|t(?:head|body|foot)|r[pt]|caption|colgroup)$/;

/** The elements that are open within one document, list item or quote. */
export class OpenTags {
  readonly #stack: string[] = [];
  readonly #counts = new Map<string, number>();

  has(name: string): boolean {
    return Boolean(this.#counts.get(name));
  }

  /** The nodes for an allowed tag. One that closes also closes what is open inside, or else is dropped. */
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

  /** The tags that close all that is still open. */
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
