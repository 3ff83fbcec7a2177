/** Writes the site as Markdown: a file for each class and page, and an index. */
import { Linker } from "../markup/links/linker.ts";
import type { Block, Inline } from "../markup/tree.ts";
import { escapeHtml } from "../markup/write/escape_html.ts";
import { blocksMarkdown } from "../markup/write/markdown.ts";
import { type Api, type ApiClass, type Documented, memberKey } from "../sources/api.ts";
import type { Host } from "../sources/options.ts";
import { anchorOf, type Member } from "./anchors.ts";
import { SiteMap, type Topic } from "./site_map.ts";
import { divisionsOf } from "./outline.ts";
import { NameResolver } from "./resolver.ts";
import { DEFAULT_TITLE } from "./site.ts";
import { type SiteOptions, Viewpoint } from "./viewpoint.ts";
import { headOf, summaryOf } from "./views.ts";

/** Returns the text of each file, by its path. */
export function markdownSite(
  api: Api,
  options: SiteOptions,
  warn: Host["warn"],
): Map<string, string> {
  const resolver = new NameResolver(new SiteMap(api, ".md", warn, options.pageDir));
  const files = new Map<string, string>();
  for (const topic of resolver.siteMap.topics) {
    const from = new Viewpoint(resolver, topic.path, topic, options);
    const own = topic.comments.map((one) => comment(from, one));
    const parts = topic.class
      ? [...head(from, topic.class), ...own, ...members(from, topic, topic.class)]
      : own;
    files.set(topic.path.join("/"), parts.filter(Boolean).join("\n"));
  }
  return files.set("index.md", index(new Viewpoint(resolver, ["index.md"], undefined, options)));
}

const text = (text: string): Inline => ({ type: "text", text, literal: true });
const write = (block: Block) => blocksMarkdown([block], new Linker({ blocks: [] }, {}));
const heading = (level: number, ...children: Inline[]) =>
  write({ type: "heading", level, id: "", children });
const paragraph = (...children: Inline[]) => write({ type: "paragraph", children });
const anchor = (id: string) => `<a id="${escapeHtml(id)}"></a>\n`;

function link(name: string, target: string | undefined): Inline {
  return target ? { type: "link", target, children: [text(name)] } : text(name);
}

function comment(from: Viewpoint, documented: Documented, id?: string): string {
  const document = from.resolver.siteMap.documentOf(documented, id);
  return blocksMarkdown(document.blocks, from.linker(document, documented));
}

function head(
  from: Viewpoint,
  { kind, name, superclass, includes, extends: extended }: ApiClass,
): string[] {
  const fact = (title: string, names: string[]) =>
    names.length === 0 ? "" : paragraph(...names.flatMap((name, index) => [
      text(index === 0 ? `${title}: ` : ", "),
      link(name, from.classUrl(name)),
    ]));
  return [
    heading(1, text(`${kind} ${name}`)),
    fact("Inherits from", superclass ? [superclass] : []),
    fact("Includes", includes.map(({ name, module }) => module ?? name)),
    fact("Extended by", extended.map(({ name, module }) => module ?? name)),
  ];
}

function members(from: Viewpoint, topic: Topic, subject: ApiClass): string[] {
  const entry = (member: Member, level: number) => [
    anchor(anchorOf(member)),
    heading(level, {
      type: "code",
      text: "singleton" in member ? memberKey(member) : member.name,
    }),
    "access" in member ? paragraph(text(`[${member.access}]`)) : "",
    "parameters" in member ? write({ type: "verbatim", text: headOf(member).join("\n") }) : "",
    comment(from, member, anchorOf(member)),
    "aliasOf" in member && member.aliasOf
      ? paragraph(text("Alias for "), { type: "code", text: member.aliasOf })
      : "",
  ];
  return divisionsOf(subject).flatMap(({ section, groups }) => {
    const level = section ? 3 : 2;
    const id = section && topic.sections.get(section.title)!;
    return [
      ...section ? [heading(2, text(section.title)), comment(from, section, id)] : [],
      ...groups.flatMap(({ title, members }) => [
        heading(level, text(title)),
        ...members.flatMap((member) => entry(member, level + 1)),
      ]),
    ];
  });
}

function index(from: Viewpoint): string {
  const { siteMap } = from.resolver;
  const list = (title: string, topics: Map<string, Topic>) => {
    const items = [...topics.values()].map((topic) => {
      const summary = summaryOf(siteMap.blocksOf(topic));
      const children = [link(topic.name, from.urlOf({ topic })), text(summary && `: ${summary}`)];
      return { labels: [], blocks: [{ type: "paragraph", children } satisfies Block] };
    });
    return items.length === 0
      ? []
      : [heading(2, text(title)), write({ type: "list", style: "bullet", start: 1, items })];
  };
  const title = heading(1, text(siteMap.api.title ?? DEFAULT_TITLE));
  return [title, ...list("Pages", siteMap.pages), ...list("Classes and modules", siteMap.classes)]
    .join(
      "\n",
    );
}
