import { escapeHtml } from "./escape_html.ts";
import { type Heading, headingsOf } from "../headings.ts";
import type { Document } from "../tree.ts";
import { fragment } from "../links/urls.ts";

const CONTENTS_LEVELS = 3;

const STYLE = `
:root { color-scheme: light dark; --text: #1f2328; --page: #fff; --quiet: #59636e;
  --panel: #f3f5f7; --line: #d1d9e0; --link: #0a5dc2; }
@media (prefers-color-scheme: dark) {
  :root { --text: #e2e7ec; --page: #14181d; --quiet: #a0aab5;
    --panel: #20262e; --line: #3a434e; --link: #7ab7ff; }
}
body { max-width: 46rem; margin: 0 auto; padding: 1.5rem 1rem 4rem; color: var(--text);
  background: var(--page); font: 1rem/1.6 system-ui, sans-serif; overflow-wrap: break-word; }
h1, h2, h3, h4, h5, h6 { margin: 1.6em 0 .5em; line-height: 1.25; scroll-margin-top: 1rem; }
h5, h6 { font-size: 1rem; }
h2 { padding-bottom: .25em; border-bottom: 1px solid var(--line); }
main > :first-child { margin-top: 0; }
a { color: var(--link); }
img { max-width: 100%; }
hr { margin: 2rem 0; border: 0; border-top: 1px solid var(--line); }
code { padding: .1em .15em; border-radius: 4px; background: var(--panel);
  font-family: ui-monospace, Menlo, Consolas, monospace; font-size: .9em; }
pre { padding: .8rem 1rem; border-radius: 6px; background: var(--panel); overflow-x: auto; }
pre code { padding: 0; font-size: .875rem; }
blockquote { margin: 1rem 0; padding: 0 1rem; border-left: 4px solid var(--line);
  color: var(--quiet); }
ul, ol { padding-left: 1.6rem; }
li > p, dd > p { margin: .3rem 0; }
dt { font-weight: 600; }
dd { margin: 0 0 .8rem 1.6rem; }
nav { box-sizing: border-box; max-height: 40vh; margin-bottom: 2rem; padding: .6rem 1rem;
  border: 1px solid var(--line); border-radius: 6px; overflow-y: auto; font-size: .9rem; }
nav summary { color: var(--quiet); font-weight: 600; cursor: pointer; }
nav ul { margin: 0; padding: 0; list-style: none; }
nav ul ul { padding-left: 1rem; }
nav a { display: block; padding: .25rem 0; line-height: 1.35; text-decoration: none; }
nav a:hover { text-decoration: underline; }
@media screen and (min-width: 64rem) {
  body:has(nav) { display: grid; grid-template-columns: 15rem minmax(0, 1fr); gap: 2.5rem;
    align-items: start; max-width: 63.5rem; }
  nav { position: sticky; top: 1.5rem; max-height: calc(100vh - 3rem); }
}
@media print { nav { display: none; } pre { white-space: pre-wrap; } }
`;

/** Puts `body` into a page that has its own styles and loads nothing. */
export function wrapInPage(body: string, document: Document, fallbackTitle = "Untitled"): string {
  const headings = headingsOf(document.blocks);
  return `<!DOCTYPE html>
<html>
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeHtml(document.title ?? headings[0]?.text ?? fallbackTitle)}</title>
<style>${STYLE}</style>
</head>
<body>
${contents(headings)}<main>
${body}</main>
</body>
</html>
`;
}

function contents(headings: readonly Heading[]): string {
  if (headings.length === 0) return "";
  const top = headings.reduce((level, heading) => Math.min(level, heading.level), Infinity);
  const list = outline(headings.filter(({ level }) => level < top + CONTENTS_LEVELS));
  return `<nav aria-label="Contents">
<details open>
<summary>Contents</summary>
${list}</details>
</nav>
`;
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
