/** Builds values from the events of the YAML parser, with anchors, merge keys and tags. */
import type { SourceText } from "../base/source_text.ts";
import {
  type AliasEvent,
  type DocumentEvent,
  type Event as YamlEvent,
  EVENT_ID,
  getScalarValue,
  type MappingEvent,
  SCALAR_STYLE,
  type ScalarEvent,
  type SequenceEvent,
} from "npm:js-yaml@5.6.0";
import { badData, MAX_NESTING, TOO_DEEP } from "./problems.ts";
import type { ParseOptions } from "./reading.ts";
import { type DataObject, isDataObject, ObjectBuilder, orderedObject } from "./values.ts";
import { AliasLimits } from "./yaml_aliases.ts";
import { plainScalar, SCALAR_TAGS, type ScalarRules } from "./yaml_scalars.ts";
import { spaceCheck } from "./yaml_spaces.ts";

type NodeEvent = ScalarEvent | SequenceEvent | MappingEvent;

/** Stands for the value of an anchor whose node is still being read. */
const BEING_READ = Symbol();

/** The offset that the parser gives for a tag, an anchor or a value that is not there. */
const ABSENT = -1;

/** Builds the values of a file's documents from the parser's events. All keys become strings. */
export class DocumentReader {
  readonly #anchors = new Map<string, unknown>();
  readonly #limits: AliasLimits;
  readonly #checkSpaces: ReturnType<typeof spaceCheck>;
  #handles = new Map<string, string>();
  #rules: ScalarRules = { keepsFloats: false, isYaml11: false };
  #at = 0;

  constructor(
    readonly source: SourceText,
    readonly events: readonly YamlEvent[],
    readonly options: ParseOptions,
  ) {
    this.#limits = new AliasLimits(source.text.length);
    this.#checkSpaces = spaceCheck(source, options);
  }

  /** Reads the file's documents, and returns those that are not empty. */
  documents(): unknown[] {
    const { events } = this;
    const documents: unknown[] = [];
    while (this.#at < events.length) {
      const { directives } = events[this.#at++] as DocumentEvent;
      this.#anchors.clear();
      this.#handles = new Map(
        directives.flatMap((d) => "handle" in d ? [[d.handle, d.prefix]] : []),
      );
      const isYaml11 = directives.some((d) => "version" in d && d.version === "1.1");
      this.#rules = { keepsFloats: this.options.keepsFloats, isYaml11 };
      const empty = startOf(events[this.#at]!) === ABSENT;
      const value = this.#node(0);
      if (!empty) documents.push(value);
      this.#at++;
    }
    return documents;
  }

  #node(depth: number): unknown {
    const event = this.events[this.#at++] as NodeEvent | AliasEvent;
    const anchor = event.anchorStart === ABSENT
      ? undefined
      : this.source.text.slice(event.anchorStart, event.anchorEnd);
    if (event.type === EVENT_ID.ALIAS) return this.#alias(anchor!, event.anchorStart - 1, depth);
    if (anchor !== undefined) this.#anchors.set(anchor, BEING_READ);
    let value: unknown;
    if (event.type === EVENT_ID.SCALAR) {
      value = this.#scalar(event);
    } else {
      if (depth >= MAX_NESTING) throw badData(this.source, event.start, TOO_DEEP);
      value = event.type === EVENT_ID.MAPPING ? this.#mapping(depth + 1) : this.#list(depth + 1);
      if (event.tagStart !== ABSENT) value = this.#tagged(event, value as DataObject | unknown[]);
    }
    // If the node defined an anchor of the same name within itself, that later anchor wins.
    if (anchor !== undefined && this.#anchors.get(anchor) === BEING_READ) {
      this.#anchors.set(anchor, value);
    }
    return value;
  }

  #alias(name: string, offset: number, depth: number): unknown {
    const value = this.#anchors.get(name);
    const problem = value === undefined
      ? `there is no anchor "${name}"`
      : value === BEING_READ
      ? "the data contains itself"
      : this.#limits.alias(value, depth);
    if (problem) throw badData(this.source, offset, problem);
    return value;
  }

  /** Skips the next event and returns true, if that event ends the current list or mapping. */
  #takeEnd(): boolean {
    if (this.events[this.#at]!.type !== EVENT_ID.POP) return false;
    this.#at++;
    return true;
  }

  #list(depth: number): unknown[] {
    const list: unknown[] = [];
    while (!this.#takeEnd()) list.push(this.#node(depth));
    return list;
  }

  #mapping(depth: number): DataObject {
    const builder = new ObjectBuilder();
    /** The keys that came from a `<<`. The mapping's own keys may still replace them. */
    let merged: Set<string> | undefined;
    while (!this.#takeEnd()) {
      const event = this.events[this.#at]!;
      const key = this.#key(depth);
      if (key === "<<" && "style" in event && event.style === SCALAR_STYLE.PLAIN) {
        this.#merge(builder, merged ??= new Set(), this.#node(depth - 1), startOf(event));
      } else if (builder.has(key) && !merged?.delete(key)) {
        throw badData(this.source, Math.max(0, startOf(event)), `duplicate key "${key}"`);
      } else {
        builder.set(key, this.#node(depth));
      }
    }
    return builder.finish();
  }

  #key(depth: number): string {
    const event = this.events[this.#at]!;
    if (event.type === EVENT_ID.SCALAR) {
      const tag = event.tagStart === ABSENT ? undefined : this.#tagOf(event);
      if (tag === undefined || SCALAR_TAGS.has(tag) || tag === "!!merge") {
        if (event.anchorStart === ABSENT) this.#at++;
        else this.#node(depth);
        return this.#textOf(event);
      }
    } else if (event.type === EVENT_ID.ALIAS) {
      const key = this.#node(depth);
      if (typeof key === "string") return key;
    }
    const hint = this.source.text.startsWith("{{", startOf(event) - 1)
      ? "put a value that starts with {{ in quotes"
      : undefined;
    throw badData(this.source, startOf(event), "a key must be plain text", hint);
  }

  #merge(builder: ObjectBuilder, merged: Set<string>, sources: unknown, offset: number): void {
    for (const source of Array.isArray(sources) ? sources : [sources]) {
      if (!isDataObject(source)) {
        throw badData(this.source, offset, "merge sources must be maps or map aliases");
      }
      const keys = Object.keys(source);
      const problem = this.#limits.merge(keys.length);
      if (problem) throw badData(this.source, offset, problem);
      for (const key of keys) {
        if (builder.has(key)) continue;
        builder.set(key, source[key]);
        merged.add(key);
      }
    }
  }

  #scalar(event: ScalarEvent): unknown {
    const text = this.#textOf(event);
    if (event.tagStart === ABSENT) {
      const plain = event.style === SCALAR_STYLE.PLAIN && !this.options.text;
      return plain ? plainScalar(text, this.#rules) : text;
    }
    const tag = this.#tagOf(event);
    if (text === "" && (tag === "!!map" || tag === "!!seq")) return tag === "!!map" ? {} : [];
    const resolve = SCALAR_TAGS.get(tag);
    if (!resolve) return { [tag]: text };
    const value = this.options.text ? text : resolve(text, this.#rules);
    if (value === undefined) throw badData(this.source, event.tagStart, `this is no ${tag}`);
    return value;
  }

  #textOf(event: ScalarEvent): string {
    const text = getScalarValue(this.source.text, event);
    if (event.style === SCALAR_STYLE.PLAIN) this.#checkSpaces?.(text, event.valueStart);
    return text;
  }

  #tagged(event: NodeEvent, value: DataObject | unknown[]): unknown {
    const tag = this.#tagOf(event);
    if (!Array.isArray(value)) {
      if (tag === "!" || tag === "!!map") return value;
      if (tag === "!!set") return new Set(Object.keys(value));
    } else if (tag === "!" || tag === "!!seq" || tag === "!!pairs") {
      return value;
    } else if (tag === "!!omap" && value.every(isDataObject)) {
      const entries = value.flatMap((pair) => Object.entries(pair));
      if (new Map(entries).size === entries.length) return orderedObject(entries);
      throw badData(this.source, event.tagStart, "duplicate key in this !!omap");
    }
    if (SCALAR_TAGS.has(tag)) throw badData(this.source, event.tagStart, `this is no ${tag}`);
    return { [tag]: value };
  }

  /** Returns a node's tag as it would be written in a file without `%TAG` directives. */
  #tagOf({ tagStart, tagEnd }: NodeEvent): string {
    const typed = this.source.text.slice(tagStart, tagEnd);
    const [, handle, name] = /^(![\w-]*!|!)(.*)$/s.exec(typed)!;
    const prefix = name ? this.#handles.get(handle!) : undefined;
    const full = typed.startsWith("!<") ? typed.slice(2, -1) : prefix && prefix + name;
    if (full === undefined) return typed;
    return full.startsWith("!") ? full : `!<${full}>`.replace(/^!<tag:yaml.org,2002:(.*)>/, "!!$1");
  }
}

/** Returns the offset at which a node starts, or {@link ABSENT} if the node is empty. */
function startOf(event: YamlEvent): number {
  if ("tagStart" in event && event.tagStart !== ABSENT) return event.tagStart;
  if ("anchorStart" in event && event.anchorStart !== ABSENT) return event.anchorStart - 1;
  if (!("valueStart" in event)) return "start" in event ? event.start : ABSENT;
  const { SINGLE_QUOTED, DOUBLE_QUOTED } = SCALAR_STYLE;
  return event.valueStart - Number(event.style === SINGLE_QUOTED || event.style === DOUBLE_QUOTED);
}
