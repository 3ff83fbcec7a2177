/** Writes inline nodes as Markdown, and escapes whatever a viewer could misread. */
import { escapeHtml } from "./escape_html.ts";
import { inlineHtml } from "./html.ts";
import type { Inline, Style } from "../tree.ts";

const DELIMITERS: Partial<Record<Style, string>> = { strong: "**", em: "_" };
/**
 * Matches the characters to escape. An underscore within a word is safe, and so is `&` before a
 * space.
 */
const SPECIAL = /[\\`*[\]<|~]|&(?! )|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])/gu;
/** Matches what may stand just outside `**` or `_`: white space, punctuation or nothing. */
const BOUNDARY = /^[ \n!-/:-@[-`{-~\p{P}]?$/u;

/** Writes a paragraph so that none of its lines can be read as the start of another block. */
export function paragraphMarkdown(nodes: readonly Inline[]): string {
  if (holdsHtml(nodes)) return oneLineHtml(nodes);
  const lines = inlineMarkdown(nodes, []).split("\n").map((line) => line.trim()).filter(Boolean);
  // A tag alone on the first line would open an HTML block, in which escapes do not work.
  if (lines.length > 1 && /^<[^<>]*>$/.test(lines[0]!)) {
    lines.splice(0, 2, `${lines[0]} ${lines[1]}`);
  }
  return lines
    .map((line) => line.replace(/^(?:(\d+)(?=[.)](?:\s|$))|(?=[-+=#>]|:-))/, "$1\\"))
    .join("\n");
}

/** Writes a heading's text. A final `#` is escaped, because Markdown would drop it. */
export function headingMarkdown(nodes: readonly Inline[]): string {
  if (holdsHtml(nodes)) return oneLineHtml(nodes);
  return inlineMarkdown(nodes, []).replaceAll("\n", " ").trim().replace(/#$/, "\\#");
}

/** Writes a table's cell. In a cell, `|` needs a backslash even in code and URLs. */
export function cellMarkdown(nodes: readonly Inline[]): string {
  const text = holdsHtml(nodes)
    ? oneLineHtml(nodes)
    : inlineMarkdown(nodes, []).replaceAll("\n", " ").trim();
  return text.replace(/\\[^]|\|/g, (match) => match === "|" ? "\\|" : match);
}

/**
 * Writes HTML that means the same whether or not a viewer looks for Markdown in it. Markdown's
 * marks are written as entities, and so are blank lines, which would end a block of HTML.
 */
export function htmlMarkdown(nodes: readonly Inline[]): string {
  const html = inlineHtml(nodes).trim().replace(
    /<[^>]*>|[\\`*_[\]|~#]|\n(?=[ \t]*\n)|(?<=^[ \t]*)[-+=]|(?<=^[ \t]*\d+)[.)]/gm,
    (found) => found[0] === "<" ? found : `&#${found.charCodeAt(0)};`,
  );
  // After a line that starts with `<pre>`, a viewer takes all as HTML until that is closed.
  const isOpen = html.lastIndexOf("<pre") > html.lastIndexOf("</pre>");
  return isOpen ? html.replace(/^[ \t]*(?=<pre)/gm, "$&<div></div>") : html;
}

/**
 * Whether `nodes` hold a tag. Such a paragraph is written wholly as HTML, because a tag at the
 * start of a line may turn Markdown's escapes off.
 */
export function holdsHtml(nodes: readonly Inline[]): boolean {
  return nodes.some((node) =>
    node.type === "html" || ("children" in node && holdsHtml(node.children))
  );
}

function oneLineHtml(nodes: readonly Inline[]): string {
  return htmlMarkdown(nodes).replaceAll("\n", " ");
}

/** A run of backticks longer than any in `code`. */
export function fenceFor(code: string, shortest: number): string {
  const runs: string[] = code.match(/`+/g) ?? [];
  return "`".repeat(runs.reduce((length, run) => Math.max(length, run.length + 1), shortest));
}

/**
 * Writes inline nodes within the `outer` styles. Markdown's own marks are used where they are sure
 * to be read as meant, and HTML tags elsewhere.
 */
function inlineMarkdown(nodes: readonly Inline[], outer: readonly Style[]): string {
  const flat = flatten(nodes, outer, []);
  const parts: string[] = [];
  flat.forEach((node, index) => {
    const before = parts.at(-1)?.at(-1) ?? "";
    const next = flat[index + 1];
    switch (node.type) {
      case "text": {
        const text = escapeText(node.text);
        return parts.push(next?.type === "link" ? text.replace(/!$/, "\\!") : text);
      }
      case "code":
        return parts.push(codeSpan(node.text.replaceAll("\n", " "), before));
      case "styled": {
        const content = inlineMarkdown(node.children, [...outer, node.style]);
        // Any node but text starts with punctuation when it is written, so it counts as a boundary.
        const after = next?.type === "text" ? next.text[0]! : "";
        return parts.push(styledSpan(node.style, content, before, after));
      }
      case "link": {
        const anchor = node.id ? `<a id="${escapeHtml(node.id)}"></a>` : "";
        const label = inlineMarkdown(node.children, outer);
        return parts.push(`${anchor}[${label}](${destination(node.target)})`);
      }
      case "image":
        return parts.push(`![${escapeText(node.alt)}](${destination(node.target)})`);
      case "break":
        return parts.push("<br>");
    }
  });
  return parts.join("");
}

/**
 * Drops styles that are already in force, and joins adjacent text, so that the characters on either
 * side of each node can be looked up.
 */
function flatten(nodes: readonly Inline[], outer: readonly Style[], flat: Inline[]): Inline[] {
  for (const node of nodes) {
    const last = flat.at(-1);
    if (node.type === "styled" && outer.includes(node.style)) flatten(node.children, outer, flat);
    else if (node.type === "text" && last?.type === "text") last.text += node.text;
    else if (!("text" in node) || node.text !== "") flat.push({ ...node });
  }
  return flat;
}

function styledSpan(style: Style, content: string, before: string, after: string): string {
  const mark = DELIMITERS[style];
  const fits = mark && content !== "" && content === content.trim() && before !== mark[0] &&
    BOUNDARY.test(before) && BOUNDARY.test(after);
  return fits ? mark + content + mark : `<${style}>${content}</${style}>`;
}

function codeSpan(code: string, before: string): string {
  // Backticks cannot be used directly after another span, or round a `]:`, which would turn a
  // link's text into a link definition.
  if (before === "`" || code.includes("]:") || code.trim() === "") {
    return `<code>${escapeText(code)}</code>`;
  }
  const fence = fenceFor(code, 1);
  const padding = /^[` ]|[` ]$/.test(code) ? " " : "";
  return fence + padding + code + padding + fence;
}

function escapeText(text: string): string {
  return text.replace(SPECIAL, "\\$&");
}

function destination(url: string): string {
  return url.replace(/[()]|&(?=#?\w+;)/g, "\\$&");
}
