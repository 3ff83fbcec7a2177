/** Feeds random markup to the RDoc parser and its formatters. */
import MarkdownIt from "markdown-it";
import { CrossReferences, parse, RdocError, toHtml, toMarkdown } from "../../src/rdoc/mod.ts";

// deno-fmt-ignore
const LINE_STARTS = [
  "", "", "", "", " ", "  ", "    ", "\t", "* ", "- ", "1. ", "0. ", "7. ", "a. ", "B. ", "[x] ", "[x]",
  "x:: ", "x::", "= ", "=== ", "---", ">>>", "--", "++", ":title: ", ":include: ", ":startdoc:",
  "# ", "> ", ": ", "(1) ", "--- ", "[^1]: ", "a | b\n-|-\n", "```", "<div>", "<p align=", "</div>", "x - ", "Returns ",
];
// deno-fmt-ignore
const PIECES = [
  "a", "word", "é", "語", "😀", "1", " ", " ", " ", "  ", "\u00a0", "\u2028", "\f", "\x01", "\0", "\ud800",
  ..."*_+\\<>{}[]()\"'`&#!~|-=.:;@/%", "**", "__", "```", "...", "--", "1)", "]:", "&amp;", "&#106;",
  "*b*", "_i_", "+c+", "~d~", "<b>", "</b>", "<i>", "</i>", "<tt>", "</tt>", "<br>", "<b>a</b>",
  "{", "}[", "}[x.html]", "{a}[", "w[", "http://h/", "www.h", "link:", "mailto:", "rdoc-ref:",
  "((*", "*))", "(({", "}))", "((<", ">))", "((-", "-))", "URL:", "](", "![", "[^1]", '<a href="', "<kbd>", "</a>", "A#[]",
  "rdoc-label:", "rdoc-image:", ".png", "A::B", "A#m", "#m", "Bad", "page@", "@A", '{<img src="', '">}[',
  "javascript:", "JaVa\x01Script:", "vbscript:", "data:text/html,", "<script>", '" onclick="', "<!--",
  "-->", "<div>", "</div>", "<span title='", "'>", "<img width=1 src=", "<a name=a href=", "<pre>", "</span>", " srcset=",
];
const MARKUPS = ["rdoc", "rdoc", "markdown", "tomdoc", "rd"] as const;
const SYMBOLS = { "A::B": 'b.html#"><', "A#m": "https://h/(m", "Bad": " javascript:x" };

const OWN_TAG = new RegExp(
  "<(?:/?(?:p|h[1-6]|pre|code|blockquote|hr|ul|ol|li|dl|dt|dd|strong|em|del|a|img|br|nav|main|" +
    "table|thead|tbody|tr|th|td|sup|kbd|var|cite|div|span|b|i|tt|" +
    'details|summary|title|head|body|html)(?: (?:id|href|src|srcset|alt|class|type|start|align|title|name|width|aria-label|aria-current)(?:="[^"<>]*")?)*(?: /)?' +
    '|t[dh] style="text-align:[a-z]+"|details open|!DOCTYPE html|!-- --|meta charset="utf-8"|meta name="viewport" content="[^"<>]*")>',
  "g",
);

// With raw HTML on and its own link checks off, markdown-it lets through whatever the formatter does.
const markdownIt = new MarkdownIt({ html: true });
markdownIt.validateLink = () => true;
markdownIt.normalizeLink = (url: string) => url;

/** What a Markdown parser with no defences makes of `markdown`. */
export function markdownToHtml(markdown: string): string {
  return markdownIt.render(markdown);
}

/** A few lines that are dense with markup, broken markup and attempts at injection. */
export function randomMarkup(random: () => number): string {
  const pick = (choices: readonly string[]): string =>
    choices[Math.floor(random() * choices.length)]!;
  const some = (most: number, make: () => string): string =>
    Array.from({ length: Math.floor(random() * (most + 1)) }, make).join("");
  return some(
    8,
    () =>
      some(2, () => pick(LINE_STARTS)) + some(10, () => pick(PIECES)) +
      pick(["\n", "\r\n", "\n\n"]),
  );
}

/** The first foreign tag, foreign attribute or script URL in `html`. */
export function findInjection(html: string): string | undefined {
  const rest = html.replace(/<style>[^<]*<\/style>\n<\/head>/, "").replace(OWN_TAG, "");
  if (rest.includes("<")) return rest.slice(rest.indexOf("<"));
  for (const [, url] of html.matchAll(/ (?:href|src)="([^"]*)"/g)) {
    const protocol = URL.parse(url!, "https://site.example/")?.protocol ?? "";
    if (/^(?:javascript|vbscript|data):/.test(protocol) || /&(?!amp;)/.test(url!)) return url;
  }
}

/** Runs one random document through the parser and both formatters. Throws if anything is wrong. */
export function fuzzRdoc(random: () => number): void {
  const input = randomMarkup(random);
  try {
    const document = parse(input, {
      include: (name) => ({ name, text: name.length % 2 ? input : name }),
      markup: MARKUPS[Math.floor(random() * MARKUPS.length)],
      wordPairs: { "~": "del" },
    });
    const site = new CrossReferences({ symbols: SYMBOLS });
    site.addPage('a "b"/page.html', document);
    const options = { references: site.from("c/index.html"), standalone: true };
    const injection = findInjection(toHtml(document, options)) ??
      findInjection(markdownToHtml(toMarkdown(document, options)));
    if (injection !== undefined) throw new Error(`injected ${JSON.stringify(injection)}`);
  } catch (cause) {
    if (cause instanceof RdocError) return;
    throw new Error(`RDoc input ${JSON.stringify(input)}: ${cause}`, { cause });
  }
}
