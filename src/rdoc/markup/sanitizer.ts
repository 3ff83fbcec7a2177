/** Limits the HTML in Markdown to a fixed list of harmless tags, with the library xss. */
import xss from "npm:xss@1.0.17";
import { escapeHtml } from "./write/escape_html.ts";

// The package's default export has all its other exports as properties, but its types do not say
// so.
const { FilterXSS, friendlyAttrValue, parseAttr, parseTag } =
  xss as unknown as typeof import("npm:xss@1.0.17");

const PLAIN_TAGS =
  "abbr b bdi big blockquote br caption center cite code dd del dfn div dl dt em " +
  "figcaption figure h1 h2 h3 h4 h5 h6 hr i ins kbd li mark p picture pre q rp rt ruby s samp " +
  "small span strike strong sub summary sup tbody tfoot thead tr tt u ul var wbr";
const CELL = "colspan rowspan valign width height";
const OWN_ATTRIBUTES = {
  a: "href name",
  col: "span width",
  colgroup: "span width",
  details: "open",
  img: "src srcset alt width height",
  ol: "start type reversed",
  source: "srcset media type",
  table: "width border",
  td: CELL,
  th: CELL,
};
const SHARED_ATTRIBUTES = ["id", "title", "align", "lang", "dir"];

/** The attributes that each tag may have. None can run a script, or restyle the rest of a page. */
const ALLOWED: Record<string, string[]> = Object.fromEntries([
  ...PLAIN_TAGS.split(" ").map((tag) => [tag, SHARED_ATTRIBUTES]),
  ...Object.entries(OWN_ATTRIBUTES).map((
    [tag, own],
  ) => [tag, [...SHARED_ATTRIBUTES, ...own.split(" ")]]),
]);

/**
 * A tag with more words than this is treated as text, because the time that xss takes grows with
 * the square of their number.
 */
const MAX_WORDS = 500;

/** Returns the URL to write in place of `url`, or `undefined` if `url` is not safe. */
export type VetUrl = (url: string, isImage: boolean) => string | undefined;

/** The name of the tag that `html` starts with, in lower case, if that tag is on the list. */
export function allowedName(html: string): string | undefined {
  const name = /^<\/?([a-z][a-z\d]*)(?=[\s/>])/i.exec(html)?.[1]?.toLowerCase();
  return name && Object.hasOwn(ALLOWED, name) ? name : undefined;
}

/** Splits `html` into the tags that are on the list and the text between them. */
export function splitAtTags(html: string): { source: string; isTag: boolean }[] {
  const pieces: { source: string; isTag: boolean }[] = [];
  const keep = (source: string, isTag = false) => {
    if (source !== "") pieces.push({ source, isTag });
    return "";
  };
  parseTag(
    html,
    (_from, _to, _name, tag) => keep(tag, !!allowedName(tag) && tag.endsWith(">")),
    keep,
  );
  return pieces;
}

/** The attributes of `tag`, by their names in lower case. */
export function attributesOf(tag: string): Map<string, string> {
  const attributes = new Map<string, string>();
  if (isOverlong(tag)) return attributes;
  parseAttr(tag.replace(/^<\w+|\/?>$/g, ""), (name, value) => {
    attributes.set(name, decoded(value));
    return "";
  });
  return attributes;
}

/**
 * Keeps only the tags and attributes of the list, and replaces each URL with what `vet` returns.
 */
export function sanitize(html: string, vet: VetUrl): string {
  if (isOverlong(html)) return escapeHtml(html);
  const onTagAttr = (_tag: string, name: string, value: string, isAllowed: boolean) => {
    if (!isAllowed || !/^(?:href|src|srcset)$/.test(name)) return;
    const written = decoded(value);
    const url = name === "srcset" ? vetSources(written, vet) : vet(written, name === "src");
    return url === undefined ? "" : `${name}="${escapeHtml(url)}"`;
  };
  return new FilterXSS({ allowList: ALLOWED, css: false, onTagAttr }).process(html);
}

/**
 * Applies `vet` to each URL in a `srcset`, which is a comma-separated list of images with sizes
 * such as `2x`.
 */
function vetSources(list: string, vet: VetUrl): string {
  return list.split(/,\s+|(?<=\s[\d.]+[wx]),/).flatMap((source) => {
    const [written = "", size = ""] = source.trim().split(/\s+/);
    const url = vet(written, true);
    return url === undefined ? [] : /^[\d.]+[wx]$/.test(size) ? `${url} ${size}` : url;
  }).join(", ");
}

function isOverlong(tag: string): boolean {
  return tag.split(/\s/, MAX_WORDS + 1).length > MAX_WORDS;
}

function decoded(value: string): string {
  return friendlyAttrValue(value).replaceAll("&amp;", "&");
}
