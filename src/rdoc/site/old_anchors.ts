/**
 * Adds RDoc's anchors for sections and headings beside our own, so that links to a site that RDoc
 * made still work.
 */
import { withoutTypography } from "../markup/read/typography.ts";
import { escapeHtml } from "../markup/write/escape_html.ts";
import { escapeAnchor } from "./anchors.ts";

/** Writes the old anchors of one page as empty elements, each at most once. */
export class OldAnchors {
  readonly #written = new Set<string>();

  html(id: string): string {
    if (this.#written.has(id)) return "";
    this.#written.add(id);
    return `<span id="${escapeHtml(id)}"></span>`;
  }

  /**
   * Writes an anchor such as `class-Box-label-Sizes`, whose `owner` is `class-Box`. The headings of
   * a page have the owner `""`.
   */
  ofHeading(text: string, owner: string): string {
    // RDoc uses the text as it was typed. A curly quote may have been typed straight or curly, so
    // both anchors are written.
    return [withoutTypography(text), text]
      .map((text) => this.html(`${owner && `${owner}-`}label-${escapeAnchor(text)}`)).join("");
  }
}
