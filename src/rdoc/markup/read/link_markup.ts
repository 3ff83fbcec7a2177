/** Builds the nodes for RDoc's links and images. */
import { type Inline, plainText, type Position } from "../tree.ts";

/** Matches the name of an image file. */
export const IMAGE = /\.(?:png|jpe?g|gif|svg|webp|avif|bmp)$/i;

/**
 * Whether the `text` in `word[text]` is the target of a link, and not an index as in `list[0]` or
 * `hash[:key]`.
 */
export function looksLikeTarget(text: string): boolean {
  return /^(?:[a-z][a-z\d+.-]*:[^:]|#.|[\w.~%-]*\/|[\w.~%-]*\w\.[a-z]\w*(?:$|[#?]))/i.test(text) ||
    /^[A-Z][\w:#]*@\w/.test(text);
}

/** Drops from a URL in running text the punctuation that belongs to the sentence. */
export function trimUrl(url: string): string {
  const surplus = (open: string, close: string): number =>
    url.split(close).length - url.split(open).length;
  const unopened: Record<string, number> = { ")": surplus("(", ")"), "]": surplus("[", "]") };
  let end = url.length;
  for (; end > 0; end--) {
    const last = url[end - 1]!;
    if (last in unopened ? unopened[last]!-- <= 0 : !".,:;!?'*|“”‘’«»…。、，".includes(last)) break;
  }
  return url.slice(0, end);
}

/** Makes the node for a URL that stands alone. The URL is shown without its scheme. */
export function bareLink(scheme: string, rest: string, position: Position): Inline {
  if (scheme === "mailto:") rest = rest.replace(/^\/+(?=.)/, "");
  const node = labelledLink(scheme + rest, [], position);
  // A reference gets its text later, from the name or heading that it resolves to.
  if (node.type === "link" && scheme !== "rdoc-ref:") {
    node.children.push({
      type: "text",
      text: scheme === "www." ? scheme + rest : rest,
      literal: true,
    });
  }
  return node;
}

/** Makes the node for `{children}[target]`: a link, or an image if the target names one. */
export function labelledLink(target: string, children: Inline[], position: Position): Inline {
  const [, scheme, rest = ""] = /^(link:|rdoc-(?:ref|label|image):)?(.*)$/s.exec(target)!;
  if (scheme === "rdoc-ref:") return { type: "link", target, children, position };
  if (scheme === "rdoc-label:") {
    // A second name is the link's own anchor, for a footnote to point back at.
    const [anchor, id] = rest.split(":");
    return { type: "link", target: `#${anchor}`, children, position, ...(id ? { id } : {}) };
  }
  const url = target.startsWith("www.")
    ? `https://${target}`
    : rest.replace(/^mailto:\/+/, "mailto:");
  if (scheme === "rdoc-image:") {
    const [, path = url, alt] = /^(.*?\.[a-z]{3,4}):(?!\d)(.+)$/is.exec(url) ?? [];
    return { type: "image", target: path, alt: alt ?? plainText(children) };
  }
  const place = { target: url, ...scheme === "link:" && { rooted: true } };
  if (IMAGE.test(url) && !url.startsWith("mailto:")) {
    return { type: "image", ...place, alt: plainText(children) };
  }
  return { type: "link", ...place, children, position };
}

/** Makes the node for an `<img>` tag. Only its `src` and `alt` are read. */
export function imageOfTag(tag: string): Inline | undefined {
  const source = /\ssrc="([^"]+)"/.exec(tag)?.[1];
  const alt = /\salt="([^"]*)"/.exec(tag)?.[1] ?? "";
  return source ? { type: "image", target: source.replaceAll("&amp;", "&"), alt } : undefined;
}
