/** Wraps a document's HTML in a whole page, with styles and a table of contents. */
import { escapeHtml } from "./escape_html.ts";
import { type Heading, headingsOf } from "../headings.ts";
import type { Document } from "../tree.ts";
import { fragment } from "../links/urls.ts";
import type { FormatOptions } from "../options.ts";
import pageCss from "./page.css" with { type: "text" };
import tableCss from "./table.css" with { type: "text" };

const CONTENTS_LEVELS = 3;

/** The styles of a page, without the first line, which is a directive for `deno fmt`. */
const PAGE_STYLE = pageCss.slice(pageCss.indexOf("\n"));

/** Every style that a document's HTML may need. */
export const STYLE: string = PAGE_STYLE + tableCss;

/** Puts `body` into a page that has its own styles and loads nothing. */
export function wrapInPage(body: string, document: Document, options: FormatOptions): string {
  const headings = headingsOf(document.blocks);
  return `<!DOCTYPE html>
<html>
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeHtml(document.title ?? headings[0]?.text ?? options.title ?? "Untitled")}</title>
<style>${body.includes("<table") ? STYLE : PAGE_STYLE}</style>
</head>
<body>
${side(outlineOf(headings), options.references?.menu?.() ?? "")}<main>
${body}</main>
</body>
</html>
`;
}

function side(contents: string, pages: string): string {
  const part = (title: string, list: string) =>
    list && `<details open>\n<summary>${title}</summary>\n${list}</details>\n`;
  const parts = part("Contents", contents) + part("Pages", pages);
  return parts && `<nav aria-label="Contents">\n${parts}</nav>\n`;
}

/** A list of links to the top levels of `headings`. */
export function outlineOf(headings: readonly Heading[]): string {
  const top = headings.reduce((level, heading) => Math.min(level, heading.level), Infinity);
  return outline(headings.filter(({ level }) => level < top + CONTENTS_LEVELS));
}

/** Nests under each heading the deeper ones that follow it. */
function outline(headings: readonly Heading[]): string {
  let items = "";
  for (let start = 0, end = 1; start < headings.length; start = end++) {
    const { level, id, text } = headings[start]!;
    while ((headings[end]?.level ?? 0) > level) end++;
    const inner = outline(headings.slice(start + 1, end));
    items += `<li><a href="${fragment(id)}">${escapeHtml(text)}</a>${inner && "\n" + inner}</li>\n`;
  }
  return items && `<ul>\n${items}</ul>\n`;
}
