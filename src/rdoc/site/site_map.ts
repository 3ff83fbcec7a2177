/** Gives each class and page its path in the site, and keeps their parsed comments. */
import { HeadingIds, HeadingIndex, headingsOf } from "../markup/headings.ts";
import { parseLines } from "../markup/parse.ts";
import { type Line, splitLines } from "../markup/read/lines.ts";
import { buildSyntax } from "../markup/read/syntax.ts";
import type { Block, Document } from "../markup/tree.ts";
import {
  type Api,
  type ApiClass,
  type ApiPage,
  type Documented,
  memberKey,
} from "../sources/api.ts";
import { orVerbatim } from "../sources/or_verbatim.ts";
import type { Host } from "../sources/options.ts";
import { anchorOf, type Member, pageStem } from "./anchors.ts";
import { parseWithTags } from "./yard.ts";

/** The names of the site's own pages, which no class or file may take. */
const RESERVED = ["index", "table_of_contents"];

/** One page of the site: a class, or a file of text. */
export class Topic {
  readonly ids = new HeadingIds();
  /** The topic's own comments, without those of its members. */
  readonly comments: Documented[];
  /** The topic's members, by keys such as `#add`, `::new` or the name of a constant. */
  readonly members = new Map<string, Member>();
  /** The anchor of each section, by its title. */
  readonly sections = new Map<string, string>();

  constructor(
    readonly name: string,
    readonly path: readonly string[],
    readonly subject: ApiClass | ApiPage,
  ) {
    this.comments = "kind" in subject
      ? subject.definitions.filter(({ comment }) => comment)
      : [subject];
    if (!("kind" in subject)) return;
    for (const constant of subject.constants) this.members.set(constant.name, constant);
    for (const attribute of subject.attributes) {
      if (attribute.access !== "R") this.members.set(`${memberKey(attribute)}=`, attribute);
      this.members.set(memberKey(attribute), attribute);
    }
    for (const method of subject.methods) this.members.set(memberKey(method), method);
    for (const { title } of subject.sections) this.sections.set(title, this.ids.next(title));
  }

  get class(): ApiClass | undefined {
    return "kind" in this.subject ? this.subject : undefined;
  }
}

/** All the topics of a site, with their parsed comments. */
export class SiteMap {
  readonly classes = new Map<string, Topic>();
  readonly pages = new Map<string, Topic>();
  /** The topics by the path of their page. */
  readonly byPath = new Map<string, Topic>();
  readonly #documents = new Map<Documented, Document>();
  readonly #headings = new Map<Document | Topic, HeadingIndex>();
  readonly #parse: (documented: Documented) => Document;

  /**
   * `extension` is that of the site's files, such as `.html`. The pages in the folder `pageDir` go
   * to the top of the site.
   */
  constructor(
    readonly api: Api,
    readonly extension: string,
    readonly warn: Host["warn"],
    readonly pageDir: string = "",
  ) {
    const syntax = buildSyntax({});
    this.#parse = orVerbatim(({ comment, markup, file }) => {
      const lines = splitLines(comment, file, markup === "markdown");
      const parse = (lines: Line[]) => parseLines(lines, markup, syntax);
      return this.pages.has(file) ? parse(lines) : parseWithTags(lines, parse);
    }, warn);
    // Paths are compared in lower case, because some file systems ignore case.
    const taken = new Set(RESERVED);
    const place = (stem: string[]) => {
      const last = stem.pop()!;
      let name = last;
      for (let copy = 2; taken.has([...stem, name].join("/").toLowerCase()); copy++) {
        name = `${last}-${copy}`;
      }
      taken.add([...stem, name].join("/").toLowerCase());
      return [...stem, name + extension];
    };
    for (const one of api.classes) {
      this.classes.set(one.name, new Topic(one.name, place(one.name.split("::")), one));
    }
    for (const one of api.pages) {
      this.pages.set(one.file, new Topic(one.file, place(pageStem(this.shortName(one.file))), one));
    }
    for (const topic of this.topics) {
      this.byPath.set(topic.path.join("/"), topic);
      for (const comment of topic.comments) this.#add(comment, (text) => topic.ids.next(text));
    }
  }

  get topics(): Topic[] {
    return [...this.pages.values(), ...this.classes.values()];
  }

  /** The name of a page's file, without the folder that `pageDir` names. */
  shortName(file: string): string {
    const prefix = `${this.pageDir}/`;
    return this.pageDir && file.startsWith(prefix) ? file.slice(prefix.length) : file;
  }

  /**
   * Returns a parsed comment, and caches it. For a member's comment, the anchors of headings start
   * with `anchor`.
   */
  documentOf(documented: Documented, anchor = ""): Document {
    const ids = new HeadingIds();
    return this.#documents.get(documented) ??
      this.#add(documented, (text) => `${anchor}-${ids.next(text)}`);
  }

  /** The blocks of a topic's own comments. */
  blocksOf(topic: Topic): Block[] {
    return topic.comments.flatMap((comment) => this.documentOf(comment).blocks);
  }

  headingsOf(topic: Topic, member?: Member): HeadingIndex {
    const document = member && this.documentOf(member, anchorOf(member));
    const key = document ?? topic;
    if (!this.#headings.has(key)) {
      this.#headings.set(key, new HeadingIndex(document?.blocks ?? this.blocksOf(topic)));
    }
    return this.#headings.get(key)!;
  }

  /** The name of a class, or the title or first heading of a page. */
  titleOf(topic: Topic): string {
    if ("kind" in topic.subject) return topic.name;
    return topic.subject.title ?? headingsOf(this.blocksOf(topic))[0]?.text ?? topic.name;
  }

  #add(documented: Documented, idFor: (text: string) => string): Document {
    const document = this.#parse(documented);
    renameHeadings(document.blocks, idFor);
    this.#documents.set(documented, document);
    return document;
  }
}

function renameHeadings(blocks: readonly Block[], idFor: (text: string) => string): void {
  for (const block of blocks) {
    if (block.type === "heading") block.id = idFor(headingsOf([block])[0]?.text ?? "");
    if (block.type === "quote") renameHeadings(block.blocks, idFor);
    if (block.type === "list") {
      for (const item of block.items) renameHeadings(item.blocks, idFor);
    }
  }
}
