/** The anchors that RDoc gives to classes, sections and headings, kept beside our own. */
import { asTyped } from "../markup/read/typography.ts";
import { escapeHtml } from "../markup/write/escape_html.ts";
import { escaped } from "./anchors.ts";

/** Writes the old anchors of one page as empty elements, each at most once. */
export class OldAnchors {
  readonly #written = new Set<string>();

  html(id: string): string {
    if (this.#written.has(id)) return "";
    this.#written.add(id);
    return `<span id="${escapeHtml(id)}"></span>`;
  }

  /** `class-Box-label-Sizes`, where `owner` is `class-Box`. A page's headings have no owner. */
  ofHeading(text: string, owner: string): string {
    // RDoc takes the text as it was typed, and a curly quote may have been typed in either way.
    return [asTyped(text), text]
      .map((text) => this.html(`${owner && `${owner}-`}label-${escaped(text)}`)).join("");
  }
}
