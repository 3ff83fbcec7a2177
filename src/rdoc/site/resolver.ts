/**
 * Finds what a name in a comment refers to: a constant or method by Ruby's rules, or else a page.
 */
import {
  CONSTANT_PATH,
  methodIn,
  splitLabel,
  titleOfLabel,
  withoutArguments,
} from "../markup/links/reference.ts";
import { segmentsOf } from "../markup/links/urls.ts";
import { anchorOf, type Member } from "./anchors.ts";
import type { SiteMap, Topic } from "./site_map.ts";

/** A place in the site. */
export interface Target {
  readonly topic: Topic;
  readonly member?: Member;
  readonly anchor?: string;
  /** The text to show, if that is not the name. */
  readonly label?: string;
}

/**
 * The limit on the ancestors of one class. It keeps the time linear even if every class inherits
 * from the one before.
 */
const MAX_ANCESTORS = 200;

export class NameResolver {
  readonly #ancestries = new Map<Topic, Topic[]>();
  /**
   * The pages by each suffix of their path, with and without the extension. A suffix that several
   * pages share has the value `null`.
   */
  readonly #pages = new Map<string, Topic | null>();

  constructor(readonly siteMap: SiteMap) {
    for (const [file, topic] of siteMap.pages) {
      const tails = file.split("/").map((_, start, names) => names.slice(start).join("/"));
      for (const name of new Set([...tails, ...tails.map((tail) => tail.replace(/\.\w+$/, ""))])) {
        this.#pages.set(name, this.#pages.has(name) ? null : topic);
      }
    }
  }

  /**
   * Resolves `reference` in a comment of `from`. A plain word such as `run` is taken for a method
   * only if `wantsLink` is set.
   */
  find(reference: string, from: Topic | undefined, wantsLink: boolean): Target | undefined {
    const [name, label] = splitLabel(reference);
    if (label === undefined) return this.#named(name, from, wantsLink);
    const target = name === "" ? from && { topic: from } : this.#named(name, from, true);
    if (!target) return;
    const { topic, member } = target as Target;
    const title = titleOfLabel(label);
    if (!member && topic.sections.has(title)) {
      return { topic, anchor: topic.sections.get(title), label: title };
    }
    const heading = this.siteMap.headingsOf(topic, member).find(label);
    return heading && { topic, anchor: heading.id, label: heading.text };
  }

  /** Finds the page whose source is at `path`, relative to the file `from` or else to the top. */
  pageAt(path: string, from: string): Topic | undefined {
    const { pages } = this.siteMap;
    return pages.get(segmentsOf(`${from}/../${path}`).join("/")) ??
      pages.get(segmentsOf(path).join("/"));
  }

  /** Lists `topic`, then the modules that it includes, then its superclass, and so on. */
  ancestry(topic: Topic): Topic[] {
    if (this.#ancestries.has(topic)) return this.#ancestries.get(topic)!;
    const found = new Set<Topic>();
    for (const waiting = [topic]; waiting.length > 0 && found.size < MAX_ANCESTORS;) {
      const next = waiting.pop()!;
      if (found.has(next)) continue;
      found.add(next);
      const { superclass, includes = [] } = next.class ?? {};
      for (const name of [superclass, ...includes.map(({ module }) => module)]) {
        const parent = this.siteMap.classes.get(name ?? "");
        if (parent) waiting.push(parent);
      }
    }
    return this.#ancestries.set(topic, [...found]).get(topic)!;
  }

  /** The method that `super` reaches from the method `key` of `topic`. */
  overridden(topic: Topic, key: string): Target | undefined {
    return this.#member(this.ancestry(topic).slice(1), key);
  }

  #named(written: string, from: Topic | undefined, wantsLink: boolean): Target | undefined {
    const name = withoutArguments(written);
    const constant = CONSTANT_PATH.exec(name) ? this.#constant(name, from) : undefined;
    if (constant) return constant;
    const { owner, isMarked, keys } = methodIn(name);
    const isPlainWord = !isMarked && name === written && !name.includes("_");
    const scope = owner ? this.#constant(owner, from) : from && { topic: from };
    const found = scope && !scope.member && (wantsLink || !isPlainWord) &&
      this.#method(scope.topic, keys);
    if (found) return found;
    // "Install it" does not mean install.md, but "the README" does mean README.md.
    const page = (wantsLink || /[./]|^[A-Z\d_-]{2,}$/.test(name)) &&
      (this.pageAt(name, from?.class ? "" : from?.name ?? "") ?? this.#pages.get(name));
    return page ? { topic: page } : undefined;
  }

  #method(topic: Topic, keys: readonly string[]): Target | undefined {
    for (const key of keys) {
      const found = this.#member(this.ancestry(topic), key);
      if (found) return found;
    }
    // The methods of a module that a class extends itself with are singleton methods of the class.
    const key = keys.find((key) => key.startsWith("::"))?.replace("::", "#");
    for (const { module = "" } of key ? topic.class?.extends ?? [] : []) {
      const extension = this.siteMap.classes.get(module);
      const found = extension && this.#member(this.ancestry(extension), key!);
      if (found) return found;
    }
  }

  #member(ancestry: readonly Topic[], key: string): Target | undefined {
    const topic = ancestry.find(({ members }) => members.has(key));
    const member = topic?.members.get(key);
    return member && { topic: topic!, member, anchor: anchorOf(member) };
  }

  /**
   * Finds a constant in the modules round `from`, then in its ancestors, and then at the top level.
   */
  #constant(path: string, from: Topic | undefined): Target | undefined {
    const [first, ...rest] = path.replace(/^::/, "").split("::");
    const outers = from?.class && !path.startsWith("::") ? from.name.split("::") : [];
    const scopes = outers.map((_, index) => outers.slice(0, outers.length - index).join("::"));
    if (scopes.length > 0) scopes.push(...this.ancestry(from!).slice(1).map(({ name }) => name));
    for (const scope of [...scopes, "", "Object"]) {
      const found = rest.reduce<Target | undefined>(
        (outer, name) => outer && this.#within(this.#classOf(outer)?.name, name),
        this.#within(scope, first!),
      );
      if (found) {
        return found.member && this.#classOf(found) ? { topic: this.#classOf(found)! } : found;
      }
    }
  }

  #within(scope: string | undefined, name: string): Target | undefined {
    if (scope === undefined) return;
    const { classes } = this.siteMap;
    const inner = classes.get(scope ? `${scope}::${name}` : name);
    if (inner) return { topic: inner };
    const member = classes.get(scope)?.members.get(name);
    return member && { topic: classes.get(scope)!, member, anchor: anchorOf(member) };
  }

  /**
   * The class that a target names, either directly or through a constant such as `Short = Long`.
   */
  #classOf({ topic, member }: Target): Topic | undefined {
    return member ? this.siteMap.classes.get("value" in member && member.aliasOf || "") : topic;
  }
}
