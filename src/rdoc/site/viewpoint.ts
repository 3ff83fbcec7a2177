/** Works out the links of one file of a site. */
import { decode } from "../markup/headings.ts";
import { Linker } from "../markup/links/linker.ts";
import { fragment, relativeUrl, rootedUrl, segmentsOf } from "../markup/links/urls.ts";
import type { References } from "../markup/options.ts";
import { IMAGE } from "../markup/read/link_markup.ts";
import type { Document } from "../markup/tree.ts";
import type { Documented } from "../sources/api.ts";
import { lineOf } from "../sources/or_verbatim.ts";
import { anchorOf } from "./anchors.ts";
import type { Topic } from "./site_map.ts";
import { OldAnchors } from "./old_anchors.ts";
import type { NameResolver, Target } from "./resolver.ts";

/** How a site is made. */
export interface SiteOptions {
  /** Link every word that is the name of a method. */
  readonly hyperlinkAll?: boolean;
  /** Number the lines of each method's source. */
  readonly lineNumbers?: boolean;
  /** Names that never become links in running text. */
  readonly unlinkedWords?: readonly string[];
  /** The folder whose pages stand at the top of the site. It is relative to the project's root. */
  readonly pageDir?: string;
  /** Puts the project's image at `path` into the site, if need be, and tells whether it is there. */
  provideImage?(path: string): boolean;
}

/** Makes the URLs for one file of the site. Each is relative to that file. */
export class Viewpoint {
  readonly folder: readonly string[];
  readonly oldAnchors = new OldAnchors();
  readonly #references: References;

  /**
   * `topic` is what the file at `path` shows. For the main page, `path` is not the topic's own
   * path.
   */
  constructor(
    readonly resolver: NameResolver,
    readonly path: readonly string[],
    readonly topic: Topic | undefined,
    readonly options: SiteOptions,
  ) {
    this.folder = path.slice(0, -1);
    this.#references = {
      fromRoot: (url) => rootedUrl(url, [], this.folder),
      resolve: (name, context) => {
        if (context === "text" && options.unlinkedWords?.includes(name)) return;
        const wantsLink = context === "link" ||
          (options.hyperlinkAll === true && !name.includes("@"));
        const target = resolver.find(name, topic, wantsLink);
        return target && { url: this.urlOf(target), label: target.label };
      },
    };
  }

  urlOf({ topic, anchor }: Target): string {
    const page = topic === this.topic && anchor ? "" : relativeUrl(this.folder, topic.path);
    return anchor ? page + fragment(anchor) : page;
  }

  /** The URL of a class or module, if the site has it. */
  classUrl(name: string | undefined): string | undefined {
    const topic = this.resolver.siteMap.classes.get(name ?? "");
    return topic && this.urlOf({ topic });
  }

  /** The linker for `document`, which is the comment of `documented`. */
  linker(document: Document, documented: Documented): Linker {
    const { siteMap } = this.resolver;
    const isPage = !this.topic?.class;
    const { file, comment } = documented;
    const warn = (message: string, line: number) => {
      if (this.path !== this.topic?.path) return;
      siteMap.warn(message, lineOf(file, isPage ? line : documented.line));
    };
    return new Linker(document, {
      references: this.#references,
      everyWord: this.options.hyperlinkAll,
      pageAt: (url) => this.#pageAt(url, file) ?? this.#imageAt(url, file),
      imageAt: (url) => {
        const found = this.#imageAt(url, file);
        if (!found && !/^(?:[a-z][a-z\d+.-]*:|\/)/i.test(url)) {
          const line = comment.slice(0, Math.max(0, comment.indexOf(url))).split("\n").length;
          warn(`Cannot copy "${url}": the project has no such image`, line);
        }
        return found;
      },
      warn,
    });
  }

  /**
   * Returns the URL of a local image. The image is looked for relative to the source `file`, then
   * to the topic's page, and then to the project's root.
   */
  #imageAt(url: string, file: string): string | undefined {
    const [, written = "", anchor = ""] = /^([^?#]*)[^#]*(.*)$/s.exec(url)!;
    const path = decode(written);
    if (/^[a-z][a-z\d+.-]*:|^\/\//i.test(url) || !IMAGE.test(path)) return;
    const starts = path.startsWith("/") ? [] : [file, this.topic?.path.join("/") ?? file];
    const found = [...starts.map((start) => `${start}/../${path}`), path].map(segmentsOf)
      .find((names) => this.options.provideImage?.(names.join("/")));
    return found && relativeUrl(this.folder, found) + anchor;
  }

  /**
   * Resolves a link from the source `file` to a page. RDoc's anchors of headings are changed to
   * ours.
   */
  #pageAt(url: string, file: string): string | undefined {
    const { siteMap } = this.resolver;
    const [written = "", anchor] = url.split("#");
    const path = decode(written);
    const beside = segmentsOf([...this.topic?.path ?? [], "..", path].join("/")).join("/");
    const topic = path === "" && anchor?.includes("label-")
      ? this.topic
      : this.resolver.pageAt(path, file) ?? siteMap.byPath.get(beside);
    if (!topic || !anchor) return topic && this.urlOf({ topic });
    const [, owner, label = anchor] = /^(?:(.*?)-)?label-(.*)$/s.exec(anchor) ?? [];
    const member = owner?.startsWith("method-")
      ? topic.members.values().find((member) => anchorOf(member) === owner)
      : undefined;
    return this.urlOf({
      topic,
      anchor: siteMap.headingsOf(topic, member).find(label)?.id ?? anchor,
    });
  }
}
