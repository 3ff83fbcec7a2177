/**
 * Builds the variables for a site's templates. The variables `html` and `contents` hold HTML, and
 * all others hold plain text.
 */
import { headingsOf } from "../markup/headings.ts";
import { fragment } from "../markup/links/urls.ts";
import { type Block, type Inline, plainText } from "../markup/tree.ts";
import { escapeHtml } from "../markup/write/escape_html.ts";
import { blocksHtml } from "../markup/write/html.ts";
import { outlineOf } from "../markup/write/page.ts";
import {
  type ApiClass,
  type ApiMethod,
  type ApiMixin,
  type ApiSection,
  type Documented,
  memberKey,
  memberName,
  signaturesOf,
} from "../sources/api.ts";
import { anchorOf, escapeAnchor, type Member } from "./anchors.ts";
import type { Topic } from "./site_map.ts";
import { highlight } from "./highlight.ts";
import { divisionsOf } from "./outline.ts";
import type { SiteOptions, Viewpoint } from "./viewpoint.ts";

const MAX_SUMMARY = 140;

/** A name, with a URL if the site has a page for it. */
interface Link {
  name: string;
  url?: string;
}

/** Returns the first sentence of the first paragraph that has words. A row of badges has none. */
export function firstSentence(blocks: readonly Block[]): string {
  const hasWords = (node: Inline): boolean =>
    "children" in node
      ? node.children.some(hasWords)
      : "text" in node && /\w|\P{ASCII}/u.test(node.text);
  const [first] = blocks.values().filter((block) => block.type === "paragraph")
    .filter(({ children }) => children.some(hasWords));
  const text = plainText(first?.children ?? []).replace(/\s+/g, " ").trim();
  return /^.*?(?<!\b\w)[.!?](?= [^a-z]|$)/.exec(text)?.[0] ?? text;
}

/** The first sentence, cut short where it would not fit a list. */
export function summaryOf(blocks: readonly Block[]): string {
  const sentence = firstSentence(blocks);
  return sentence.length > MAX_SUMMARY
    ? `${sentence.slice(0, MAX_SUMMARY).toWellFormed()}…`
    : sentence;
}

/** The HTML of a class's or a page's own comments, and the list of their headings. */
export function topicView(from: Viewpoint, topic: Topic): { html: string; contents: string } {
  const owner = topic.class ? `${topic.class.kind}-${topic.name}` : "";
  const html = topic.comments.map((comment, index) =>
    commentHtml(from, comment, index ? `part-${index}` : "", owner)
  );
  return {
    html: html.join(""),
    contents: outlineOf(headingsOf(from.resolver.siteMap.blocksOf(topic))),
  };
}

export function classView(
  from: Viewpoint,
  topic: Topic,
  subject: ApiClass,
): Record<string, unknown> {
  const { kind, name, superclass } = subject;
  const link = (name: string, full = name): Link => ({ name, url: from.classUrl(full) });
  const mixin = ({ name, module }: ApiMixin) => link(module ?? name);
  const divisions = divisionsOf(subject).map(({ section, groups }) => {
    const id = section && topic.sections.get(section.title)!;
    return {
      title: section?.title,
      id,
      html: section ? sectionHtml(from, topic, section) : "",
      groups: groups.map(({ title, members }) => ({
        title,
        members: members.map((member) => memberView(from, topic, member)),
      })),
    };
  });
  return {
    kind,
    names: name.split("::").map((part, index, parts) =>
      index < parts.length - 1 ? link(part, parts.slice(0, index + 1).join("::")) : { name: part }
    ),
    facts: factsOf({
      "Inherits from": superclass ? [link(superclass)] : [],
      "Includes": subject.includes.map(mixin),
      "Extended by": subject.extends.map(mixin),
      "Defined in": [...new Set(subject.definitions.map(({ file }) => file))].map((name) => ({
        name,
      })),
    }),
    sections: divisions,
  };
}

function sectionHtml(from: Viewpoint, topic: Topic, section: ApiSection): string {
  const [id, old] = [topic.sections.get(section.title)!, escapeAnchor(section.title)];
  const isTaken = old === id || topic.members.has(old);
  return (isTaken ? "" : from.oldAnchors.html(old)) + commentHtml(from, section, id, old);
}

function factsOf(facts: Record<string, Link[]>): { title: string; links: Link[] }[] {
  return Object.entries(facts).flatMap(([title, links]) =>
    links.length > 0 ? { title, links } : []
  );
}

/** The heading of a member's entry: a method's signatures, or else the member's name. */
export function headOf(member: Member): string[] {
  return "parameters" in member ? signaturesOf(member) : [member.name];
}

function memberView(from: Viewpoint, topic: Topic, member: Member): Record<string, unknown> {
  const { name, file, line } = member;
  const id = anchorOf(member);
  const method = "parameters" in member ? member : undefined;
  const sibling = (name: string): Link => {
    const other = topic.members.get(memberKey({ name, singleton: method!.singleton }));
    return { name, url: other && fragment(anchorOf(other)) };
  };
  const isRepeat = method !== undefined && repeatsAlias(method, topic);
  const value = "value" in member ? member.value : "";
  return {
    name,
    label: "singleton" in member ? memberKey(member) : name,
    id,
    url: fragment(id),
    signatures: isRepeat ? [name] : headOf(member),
    // A long value would not fit in the member's heading.
    value: value.length <= 80 && !value.includes("\n") ? value : "",
    access: "access" in member ? member.access : undefined,
    html: isRepeat ? "" : commentHtml(from, member, id, "value" in member ? "" : id),
    facts: factsOf({
      "Alias for": method?.aliasOf === undefined ? [] : [sibling(method.aliasOf)],
      "Also aliased as": method?.aliases.map(sibling) ?? [],
      "Calls superclass method": method?.callsSuper ? overridden(from, topic, method) : [],
    }),
    source: method?.source && { file, line, html: sourceHtml(method.source, line, from.options) },
  };
}

/** A method's code in colour. `firstLine` is the number of its first line. */
function sourceHtml(
  { text, language }: NonNullable<ApiMethod["source"]>,
  firstLine: number,
  { lineNumbers }: SiteOptions,
): string {
  const html = highlight(text, language) ?? escapeHtml(text);
  if (!lineNumbers) return html;
  const rows = html.split("\n");
  const width = String(firstLine + rows.length - 1).length;
  return rows.map((row, index) =>
    `<span class="line-number">${String(firstLine + index).padStart(width)} </span>${row}`
  ).join("\n");
}

/**
 * Whether the entry of `method` would only repeat that of its alias or original, which has the
 * `call-seq:`.
 */
function repeatsAlias(method: ApiMethod, { members }: Topic): boolean {
  const { callSeq, comment, singleton, aliasOf = [], aliases } = method;
  return !callSeq && [aliasOf, aliases].flat().some((name) => {
    const other = members.get(memberKey({ name, singleton }));
    return other !== undefined && "callSeq" in other &&
      (comment === "" || comment === other.comment);
  });
}

function overridden(from: Viewpoint, topic: Topic, method: ApiMethod): Link[] {
  const target = from.resolver.overridden(topic, memberKey(method));
  return target ? [{ name: memberName(target.topic.name, method), url: from.urlOf(target) }] : [];
}

/**
 * Writes one comment as HTML. A page has many comments, so the anchors in each start with that
 * comment's `anchor`. The anchors in RDoc's form start with `oldAnchor`.
 */
function commentHtml(
  from: Viewpoint,
  documented: Documented,
  anchor: string,
  oldAnchor: string,
): string {
  if (documented.comment === "") return "";
  const document = from.resolver.siteMap.documentOf(documented, anchor);
  const html = blocksHtml(document.blocks, {
    linker: from.linker(document, documented),
    highlight,
    anchorsOf: (text) => from.oldAnchors.ofHeading(text, oldAnchor),
  });
  if (!anchor || !document.markup) return html;
  return html.replace(
    /(?<= (?:id="|href="#))(?=foot(?:note|mark)-\d+")/g,
    () => `${escapeHtml(anchor)}-`,
  );
}
