/** Plans a site: its pages, each with the data for its template, and the index that search reads. */
import { relativeUrl } from "../markup/links/urls.ts";
import { Menu } from "../markup/write/menu.ts";
import { type Api, memberName } from "../sources/api.ts";
import type { Host } from "../sources/options.ts";
import { anchorOf } from "./anchors.ts";
import { Atlas, type Topic } from "./atlas.ts";
import { Resolver } from "./resolver.ts";
import { type SiteOptions, Viewpoint } from "./viewpoint.ts";
import { classView, firstSentence, summaryOf, topicView } from "./views.ts";

export const DEFAULT_TITLE = "API documentation";
/** The entries that may stand above the classes in the side menu, and leave them in view. */
const ROWS_ABOVE_CLASSES = 12;
const CONTENTS = ["table_of_contents.html"];

/** One page, before its template has run. */
export interface Sheet {
  readonly path: string;
  readonly template: "class" | "page" | "contents";
  readonly variables: Record<string, unknown>;
}

export class Site {
  readonly #atlas: Atlas;
  readonly #resolver: Resolver;
  readonly #menus = { pages: new Menu(), classes: new Menu() };

  constructor(readonly api: Api, readonly options: SiteOptions, warn: Host["warn"]) {
    this.#resolver = new Resolver(this.#atlas = new Atlas(api, ".html", warn, options.pageDir));
    for (const topic of this.#atlas.topics) {
      const names = this.#placeOf(topic);
      const label = names.at(-1)!.replace(/\.(?:rdoc|md|markdown|rd|txt)$/, "");
      this.#menus[topic.class ? "classes" : "pages"].add(names, label, topic.path);
    }
  }

  *sheets(): Generator<Sheet> {
    for (const topic of this.#atlas.topics) yield this.#sheet(topic.path, topic);
    yield this.#sheet(CONTENTS, undefined);
    yield this.#sheet(["index.html"], mainOf(this.#resolver));
  }

  /** A script, since a page opened from a file may not fetch. Each entry is a name, a URL and a first sentence. */
  searchIndex(): string {
    const atlas = this.#atlas;
    const entries = atlas.topics.flatMap((topic) => {
      const url = relativeUrl([], topic.path);
      const { constants = [], attributes = [], methods = [] } = topic.class ?? {};
      return [
        [topic.name, url, firstSentence(atlas.blocksOf(topic))],
        ...[...constants, ...attributes, ...methods].map((member) => [
          memberName(topic.name, { singleton: true, ...member }),
          `${url}#${encodeURIComponent(anchorOf(member))}`,
          firstSentence(atlas.documentOf(member, anchorOf(member)).blocks),
        ]),
      ];
    });
    return `globalThis.searchIndex = [\n${
      entries.map((entry) => `${JSON.stringify(entry)},\n`).join("")
    }];\n`;
  }

  #sheet(path: readonly string[], topic: Topic | undefined): Sheet {
    const from = new Viewpoint(this.#resolver, path, topic, this.options);
    const menu = (kind: "pages" | "classes") =>
      this.#menus[kind].html(
        from.folder,
        topic && !topic.class === (kind === "pages") ? this.#placeOf(topic) : [],
      );
    const shared = {
      site: this.api.title ?? DEFAULT_TITLE,
      title: topic ? this.#atlas.titleOf(topic) : "Contents",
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

  /** Which of the menu's lists start open: from the top down, each that still fits above the classes. */
  #unfolded(contents: string, members: number, pages: string): Record<string, boolean> {
    let room = this.#atlas.classes.size > 0 ? ROWS_ABOVE_CLASSES : Infinity;
    const fits = (rows: number) => rows <= room && (room -= rows) >= 0;
    const rowsOf = (list: string) => list.split("<li>").length - 1;
    return { contents: fits(rowsOf(contents)), members: fits(members), pages: fits(rowsOf(pages)) };
  }

  #contents(from: Viewpoint): Record<string, unknown> {
    const entries = (topics: Map<string, Topic>) =>
      [...topics.values()].map((topic) => ({
        name: topic.name,
        url: from.urlOf({ topic }),
        summary: summaryOf(this.#atlas.blocksOf(topic)),
      }));
    const lists = [
      { title: "Pages", entries: entries(this.#atlas.pages) },
      { title: "Classes and modules", entries: entries(this.#atlas.classes) },
    ];
    return { lists: lists.filter(({ entries }) => entries.length > 0) };
  }

  #placeOf(topic: Topic): string[] {
    const names = topic.class
      ? topic.name.split("::")
      : this.#atlas.shortName(topic.name).split("/");
    return names.filter((name) => name !== "" && name !== "..");
  }
}

/** What the first page shows: what `main` names, or else the README. */
function mainOf(resolver: Resolver): Topic | undefined {
  const { api: { main, classes }, pages, warn } = resolver.atlas;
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
