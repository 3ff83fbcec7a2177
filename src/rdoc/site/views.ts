/** The data that the templates of a site are given. `html` is markup, and all else is text. */
import { headingsOf } from "../markup/headings.ts";
import { fragment } from "../markup/links/urls.ts";
import { type Block, plainText } from "../markup/tree.ts";
import { escapeHtml } from "../markup/write/escape_html.ts";
import { blocksHtml } from "../markup/write/html.ts";
import { outlineOf } from "../markup/write/page.ts";
import {
  type ApiClass,
  type ApiMethod,
  type ApiMixin,
  type Documented,
  memberName,
  signaturesOf,
} from "../sources/api.ts";
import { anchorOf, type Member } from "./anchors.ts";
import type { Topic } from "./atlas.ts";
import { highlight } from "./highlight.ts";
import { divisionsOf } from "./outline.ts";
import type { Viewpoint } from "./viewpoint.ts";

const MAX_SUMMARY = 140;

/** A name, with a URL if the site has a page for it. */
export interface Link {
  name: string;
  url?: string;
}

/** The first sentence of the first paragraph. */
export function summaryOf(blocks: readonly Block[]): string {
  const first = blocks.find((block) => block.type === "paragraph");
  const text = plainText(first?.children ?? []).replace(/\s+/g, " ").trim();
  const sentence = /^.*?(?<!\b\w)[.!?](?= [^a-z]|$)/.exec(text)?.[0] ?? text;
  return sentence.length > MAX_SUMMARY
    ? `${sentence.slice(0, MAX_SUMMARY).toWellFormed()}…`
    : sentence;
}

/** What a class's or a page's own comments say. */
export function topicView(from: Viewpoint, topic: Topic): { html: string; contents: string } {
  const html = topic.comments.map((comment, index) =>
    commentHtml(from, comment, index ? `part-${index}` : "")
  );
  return {
    html: html.join(""),
    contents: outlineOf(headingsOf(from.resolver.atlas.blocksOf(topic))),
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
      html: section ? commentHtml(from, section, id) : "",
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

function factsOf(facts: Record<string, Link[]>): { title: string; links: Link[] }[] {
  return Object.entries(facts).flatMap(([title, links]) =>
    links.length > 0 ? { title, links } : []
  );
}

/** The lines that head a member's entry. */
export function headOf(member: Member): string[] {
  return "parameters" in member ? signaturesOf(member) : [member.name];
}

function memberView(from: Viewpoint, topic: Topic, member: Member): Record<string, unknown> {
  const { name, file, line } = member;
  const id = anchorOf(member);
  const method = "parameters" in member ? member : undefined;
  const sibling = (name: string): Link => {
    const other = topic.members.get(memberName("", { name, singleton: method!.singleton }));
    return { name, url: other && fragment(anchorOf(other)) };
  };
  const { text, language } = method?.source ?? {};
  const value = "value" in member ? member.value : "";
  return {
    name,
    label: "singleton" in member ? memberName("", member) : name,
    id,
    url: fragment(id),
    signatures: headOf(member),
    // A long value is no heading.
    value: value.length <= 80 && !value.includes("\n") ? value : "",
    access: "access" in member ? member.access : undefined,
    html: commentHtml(from, member, id),
    facts: factsOf({
      "Alias for": method?.aliasOf === undefined ? [] : [sibling(method.aliasOf)],
      "Also aliased as": method?.aliases.map(sibling) ?? [],
      "Calls superclass method": method?.callsSuper ? overridden(from, topic, method) : [],
    }),
    source: text === undefined
      ? undefined
      : { file, line, html: highlight(text, language) ?? escapeHtml(text) },
  };
}

function overridden(from: Viewpoint, topic: Topic, method: ApiMethod): Link[] {
  const target = from.resolver.overridden(topic, memberName("", method));
  return target ? [{ name: memberName(target.topic.name, method), url: from.urlOf(target) }] : [];
}

/** One page has many comments, so the anchors of each start with its own `anchor`. */
function commentHtml(from: Viewpoint, documented: Documented, anchor = ""): string {
  if (documented.comment === "") return "";
  const document = from.resolver.atlas.documentOf(documented, anchor);
  const html = blocksHtml(document.blocks, {
    linker: from.linker(document, documented),
    highlight,
  });
  if (!anchor || !document.markup) return html;
  return html.replace(
    /(?<= (?:id="|href="#))(?=foot(?:note|mark)-\d+")/g,
    () => `${escapeHtml(anchor)}-`,
  );
}
