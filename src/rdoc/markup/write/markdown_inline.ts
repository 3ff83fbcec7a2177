import { escapeHtml } from "./escape_html.ts";
import { inlineHtml } from "./html.ts";
import type { Inline, Style } from "../tree.ts";

const DELIMITERS: Partial<Record<Style, string>> = { strong: "**", em: "_" };
/** An underscore within a word is no emphasis, and `&` matters only if an entity could follow. */
const SPECIAL = /[\\`*[\]<|~]|&(?! )|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])/gu;
/** What may stand just outside a delimiter: white space, punctuation or nothing. */
const BOUNDARY = /^[ \n!-/:-@[-`{-~\p{P}]?$/u;

/** A paragraph's lines, none of which Markdown could take for the start of another block. */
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

/** A heading's text. Markdown would drop a final `#` that is not escaped. */
export function headingMarkdown(nodes: readonly Inline[]): string {
  if (holdsHtml(nodes)) return oneLineHtml(nodes);
  return inlineMarkdown(nodes, []).replaceAll("\n", " ").trim().replace(/#$/, "\\#");
}

/** A table's cell. There a bar needs its backslash even in code and URLs. */
export function cellMarkdown(nodes: readonly Inline[]): string {
  const text = holdsHtml(nodes)
    ? oneLineHtml(nodes)
    : inlineMarkdown(nodes, []).replaceAll("\n", " ").trim();
  return text.replace(/\\[^]|\|/g, (match) => match === "|" ? "\\|" : match);
}

/**
 * `nodes` as HTML that means the same whether a viewer takes it as it is or looks for Markdown in it.
 * Markdown's marks are written as entities, and so are blank lines, which would end a block of HTML.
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

/** A tag at the start of a line may turn Markdown's escapes off, so its whole paragraph is HTML. */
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

/** Uses Markdown's own marks where they are sure to be read as meant, and HTML tags elsewhere. */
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
        // Every node but text is written with punctuation first.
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

/** Drops styles that are already in force and joins text, so that each node sees its neighbours. */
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
  // Two spans would run together, and `]:` in a link's text would make it a link definition.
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
