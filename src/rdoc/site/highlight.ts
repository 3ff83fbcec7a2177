/** Colours Ruby and C code for the site. */
import { escapeHtml } from "../markup/write/escape_html.ts";
import { COMMENT_OR_STRING } from "../sources/c/lexer.ts";
import type { Span } from "../sources/ruby/deserialize.ts";
import { lexRuby } from "../sources/ruby/prism.ts";

/** A stretch of code, and the CSS class that colours it. */
type Colour = Span & { kind: string };

/** The CSS class for each of Prism's token names. The first pattern that matches counts. */
const RUBY_KINDS = Object.entries({
  keyword: /^KEYWORD_/,
  comment: /^(?:COMMENT|EMBDOC_)/,
  string: /^(?:STRING_|HEREDOC_|REGEXP_|PERCENT_(?:LOWER|UPPER)|CHARACTER_|BACKTICK|LABEL_END)/,
  literal: /^(?:INTEGER|FLOAT|SYMBOL_|LABEL)/,
  constant: /^CONSTANT/,
  variable: /^(?:INSTANCE|CLASS|GLOBAL)_VARIABLE/,
});
const rubyKinds = new Map<string, string | undefined>();

const C_KEYWORDS =
  "auto break case char const continue default do double else enum extern float for goto " +
  "if inline int long register return short signed sizeof static struct switch typedef union unsigned void volatile while";
const C_TOKEN = new RegExp(
  String.raw`${COMMENT_OR_STRING.source}|(?<keyword>#\w+|\b(?:${
    C_KEYWORDS.replaceAll(" ", "|")
  })\b)|` +
    String.raw`(?<literal>\b\d[\w.]*)|(?<constant>\b(?:[A-Z]\w*|Q(?:nil|true|false))\b)`,
  "g",
);
/**
 * Matches the start of a shell command or of prose. Those often parse as Ruby too: `cd /usr/lib/`,
 * `rake db:migrate`, `Hello World`.
 */
const NOT_RUBY =
  /^(?:[$%] |(?:sudo|cd|git|curl|make|rake|ruby|rackup|bundle|rails) (?!=)|gem [a-z]|[A-Z][\w,]*(?: [\w,.]+)*$)/;

/**
 * Returns code as HTML, with its tokens in coloured spans. Without a `language`, code is coloured
 * only if it parses as Ruby.
 */
export function highlight(code: string, language?: string): string | undefined {
  const colours = language === "c"
    ? cColours(code)
    : /^(?:ruby|rb)$/i.test(language ?? "")
    ? rubyColours(code, false)
    : !language && !NOT_RUBY.test(code.trimStart().split("\n", 1)[0]!)
    ? rubyColours(code, true) ?? rubyColours(withoutElisions(code), true)
    : undefined;
  if (!colours) return;
  let [html, done] = ["", 0];
  for (const { start, end, kind } of colours) {
    if (start < done || start === end) continue;
    html += `${escapeHtml(code.slice(done, start))}<span class="${kind}">${
      escapeHtml(code.slice(start, end))
    }</span>`;
    done = end;
  }
  return html + escapeHtml(code.slice(done));
}

/** Replaces an example's `...` and irb prompts with valid Ruby of the same length. */
function withoutElisions(code: string): string {
  return code.replace(/(?<=^|[\s(,{[])\.\.\.(?=$|[\s),}\]])/gm, "etc").replace(/^>> /gm, "   ")
    .replace(/^( *)=>/gm, "$1#>");
}

function cColours(code: string): Colour[] {
  return [...code.matchAll(C_TOKEN)].map(({ 0: text, index, groups }) => ({
    start: index,
    end: index + text.length,
    kind: Object.keys(groups!).find((kind) => groups![kind]) ??
      (text[0] === "/" ? "comment" : "string"),
  }));
}

function rubyKind(token: string, previous: string): string | undefined {
  if (previous === "SYMBOL_BEGIN") return "literal";
  if (previous === "DOT" || previous === "AMPERSAND_DOT") return;
  if (!rubyKinds.has(token)) {
    const [kind] = RUBY_KINDS.find(([, tokens]) => tokens.test(token)) ?? [];
    rubyKinds.set(token, kind);
  }
  return rubyKinds.get(token);
}

function rubyColours(code: string, mustParse: boolean): Colour[] | undefined {
  let lexed;
  try {
    lexed = lexRuby(code);
  } catch (error) {
    if (error instanceof RangeError) return;
    throw error;
  }
  if (mustParse && lexed.errors.length > 0) return;
  const colours: Colour[] = [];
  let previous = "";
  for (const { name, start, end } of lexed.tokens) {
    const kind = rubyKind(name, previous);
    const last = colours.at(-1);
    if (kind && last?.kind === kind && last.end === start) last.end = end;
    else if (kind) colours.push({ start, end, kind });
    previous = name;
  }
  // Prism gives the body of a here document before the rest of the line that opens it, so the
  // tokens must be sorted.
  return colours.sort((a, b) => a.start - b.start);
}
