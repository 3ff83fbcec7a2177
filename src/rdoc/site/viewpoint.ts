import { decode } from "../markup/headings.ts";
import { Linker } from "../markup/links/linker.ts";
import { fragment, relativeUrl, rootedUrl, segmentsOf } from "../markup/links/urls.ts";
import type { References } from "../markup/options.ts";
import type { Document } from "../markup/tree.ts";
import type { Documented } from "../sources/api.ts";
import { lineOf } from "../sources/guarded.ts";
import { anchorOf } from "./anchors.ts";
import type { Topic } from "./atlas.ts";
import type { Resolver, Target } from "./resolver.ts";

/** How a site is made. */
export interface SiteOptions {
  /** Link every word that is the name of a method. */
  readonly hyperlinkAll?: boolean;
}

/** The site as one file of it sees it: every URL is relative to that file. */
export class Viewpoint {
  readonly folder: readonly string[];
  readonly #references: References;

  /** `topic` is what the file shows. It may be a second copy, as the main page is. */
  constructor(
    readonly resolver: Resolver,
    readonly path: readonly string[],
    readonly topic: Topic | undefined,
    readonly options: SiteOptions,
  ) {
    this.folder = path.slice(0, -1);
    this.#references = {
      fromRoot: (url) => rootedUrl(url, [], this.folder),
      resolve: (name, context) => {
        const isMeant = context === "link" ||
          (options.hyperlinkAll === true && !name.includes("@"));
        const target = resolver.find(name, topic, isMeant);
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
    const topic = this.resolver.atlas.classes.get(name ?? "");
    return topic && this.urlOf({ topic });
  }

  /** The linker for `document`, which is the comment of `documented`. */
  linker(document: Document, documented: Documented): Linker {
    const { atlas } = this.resolver;
    const isPage = !this.topic?.class;
    return new Linker(document, {
      references: this.#references,
      everyWord: this.options.hyperlinkAll,
      pageAt: (url) => this.#pageAt(url, documented.file),
      warn: (message, line) => {
        if (this.path !== this.topic?.path) return;
        atlas.warn(message, lineOf(documented.file, isPage ? line : documented.line));
      },
    });
  }

  /** Where `url` leads from the source `file`, with RDoc's anchors of headings made ours. */
  #pageAt(url: string, file: string): string | undefined {
    const { atlas } = this.resolver;
    const [written = "", anchor] = url.split("#");
    const path = decode(written);
    const beside = segmentsOf([...this.topic?.path ?? [], "..", path].join("/")).join("/");
    const topic = path === "" && anchor?.includes("label-")
      ? this.topic
      : this.resolver.pageAt(path, file) ?? atlas.byPath.get(beside);
    if (!topic || !anchor) return topic && this.urlOf({ topic });
    const [, owner, label = anchor] = /^(?:(.*?)-)?label-(.*)$/s.exec(anchor) ?? [];
    const member = owner?.startsWith("method-")
      ? topic.members.values().find((member) => anchorOf(member) === owner)
      : undefined;
    return this.urlOf({ topic, anchor: atlas.headingsOf(topic, member).find(label)?.id ?? anchor });
  }
}
