/** Plans a site: its pages, each with the data for its template, and the index that search reads. */
import { relativeUrl } from "../markup/links/urls.ts";
import { Menu } from "../markup/write/menu.ts";
import { type Api, memberName } from "../sources/api.ts";
import type { Host } from "../sources/options.ts";
import { anchorOf } from "./anchors.ts";
import { SiteMap, type Topic } from "./site_map.ts";
import { NameResolver } from "./resolver.ts";
import { type SiteOptions, Viewpoint } from "./viewpoint.ts";
import { classView, firstSentence, summaryOf, topicView } from "./views.ts";

export const DEFAULT_TITLE = "API documentation";
/**
 * The number of menu entries that fit above the list of classes without pushing that list out of
 * view.
 */
const ROWS_ABOVE_CLASSES = 12;
const CONTENTS = ["table_of_contents.html"];

/** One page, before its template has run. */
export interface PlannedPage {
  readonly path: string;
  readonly template: "class" | "page" | "contents";
  readonly variables: Record<string, unknown>;
}

export class Site {
  readonly #siteMap: SiteMap;
  readonly #resolver: NameResolver;
  readonly #menus = { pages: new Menu(), classes: new Menu() };

  constructor(readonly api: Api, readonly options: SiteOptions, warn: Host["warn"]) {
    this.#siteMap = new SiteMap(api, ".html", warn, options.pageDir);
    this.#resolver = new NameResolver(this.#siteMap);
    for (const topic of this.#siteMap.topics) {
      const names = this.#placeOf(topic);
      const label = names.at(-1)!.replace(/\.(?:rdoc|md|markdown|rd|txt)$/, "");
      this.#menus[topic.class ? "classes" : "pages"].add(names, label, topic.path);
    }
  }

  *pages(): Generator<PlannedPage> {
    for (const topic of this.#siteMap.topics) yield this.#plan(topic.path, topic);
    yield this.#plan(CONTENTS, undefined);
    yield this.#plan(["index.html"], mainOf(this.#resolver));
  }

  /**
   * Returns the search index as a script, because a page that is opened from a file may not fetch
   * data. Each entry is a name, a URL and a first sentence.
   */
  searchIndex(): string {
    const siteMap = this.#siteMap;
    const entries = siteMap.topics.flatMap((topic) => {
      const url = relativeUrl([], topic.path);
      const { constants = [], attributes = [], methods = [] } = topic.class ?? {};
      return [
        [topic.name, url, firstSentence(siteMap.blocksOf(topic))],
        ...[...constants, ...attributes, ...methods].map((member) => [
          memberName(topic.name, { singleton: true, ...member }),
          `${url}#${encodeURIComponent(anchorOf(member))}`,
          firstSentence(siteMap.documentOf(member, anchorOf(member)).blocks),
        ]),
      ];
    });
    return `globalThis.searchIndex = [\n${
      entries.map((entry) => `${JSON.stringify(entry)},\n`).join("")
    }];\n`;
  }

  #plan(path: readonly string[], topic: Topic | undefined): PlannedPage {
    const from = new Viewpoint(this.#resolver, path, topic, this.options);
    const menu = (kind: "pages" | "classes") =>
      this.#menus[kind].html(
        from.folder,
        topic && !topic.class === (kind === "pages") ? this.#placeOf(topic) : [],
      );
    const shared = {
      site: this.api.title ?? DEFAULT_TITLE,
      title: topic ? this.#siteMap.titleOf(topic) : "Contents",
      root: "../".repeat(from.folder.length),
      menus: { pages: menu("pages"), classes: menu("classes") },
      contents: "",
      sections: [],
      subject: topic?.subject,
    };
    const own = !topic ? this.#contents(from) : {
      ...topicView(from, topic),
      ...topic.class && classView(from, topic, topic.class),
    };
    const template = !topic ? "contents" : topic.class ? "class" : "page";
    const variables = { ...shared, ...own };
    const unfolded = this.#unfolded(
      variables.contents,
      topic?.members.size ?? 0,
      shared.menus.pages,
    );
    return { path: path.join("/"), template, variables: { ...variables, unfolded } };
  }

  /**
   * Decides which of the menu's lists start open. From the top down, a list is open if it still
   * fits above the classes.
   */
  #unfolded(contents: string, members: number, pages: string): Record<string, boolean> {
    let room = this.#siteMap.classes.size > 0 ? ROWS_ABOVE_CLASSES : Infinity;
    const fits = (rows: number) => rows <= room && (room -= rows) >= 0;
    const rowsOf = (list: string) => list.split("<li>").length - 1;
    return { contents: fits(rowsOf(contents)), members: fits(members), pages: fits(rowsOf(pages)) };
  }

  #contents(from: Viewpoint): Record<string, unknown> {
    const entries = (topics: Map<string, Topic>) =>
      [...topics.values()].map((topic) => ({
        name: topic.name,
        url: from.urlOf({ topic }),
        summary: summaryOf(this.#siteMap.blocksOf(topic)),
      }));
    const lists = [
      { title: "Pages", entries: entries(this.#siteMap.pages) },
      { title: "Classes and modules", entries: entries(this.#siteMap.classes) },
    ];
    return { lists: lists.filter(({ entries }) => entries.length > 0) };
  }

  #placeOf(topic: Topic): string[] {
    const names = topic.class
      ? topic.name.split("::")
      : this.#siteMap.shortName(topic.name).split("/");
    return names.filter((name) => name !== "" && name !== "..");
  }
}

/** Finds the topic of the first page: the one that `--main` names, or else the README. */
function mainOf(resolver: NameResolver): Topic | undefined {
  const { api: { main, classes }, pages, warn } = resolver.siteMap;
  if (main === undefined) {
    return [...pages.values()].find(({ name }) => /^README(?:\.\w+)?$/i.test(name));
  }
  // A file of code stands for the first class that it documents.
  const named =
    classes.find(({ definitions }) => definitions.some(({ file }) => file === main))?.name ?? main;
  const topic = resolver.pageAt(main, "") ?? resolver.find(named, undefined, true)?.topic;
  if (!topic) {
    warn(`Cannot make "${main}" the main page: no page or class that was read has that name`);
  }
  return topic;
}
