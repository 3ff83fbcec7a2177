/** Well-formed XML as events, for XML data and for the parts of a workbook. */
import type { Fault } from "../base/fault.ts";
import { SaxesParser } from "npm:saxes@6.0.0";
import { MAX_NESTING, TOO_DEEP } from "./problems.ts";

export type Attributes = Record<string, string>;

export interface XmlHandler {
  open(name: string, attributes: Attributes): void;
  /** `literal` for a CDATA section. */
  text(text: string, literal: boolean): void;
  close(name: string): void;
}

/** How many characters all uses of a file's own entities may stand for. */
const MAX_EXPANDED = 10_000_000;

const DECLARATION = /<!--[^]*?(?:-->|$)|<!ENTITY\s+([^\s%]+)\s+(?:"([^"]*)"|'([^']*)')?/g;

/** Reads the XML that `chunks` make up. `refuse` makes the error for a problem at an offset. */
export function readXml(
  chunks: Iterable<string>,
  handler: XmlHandler,
  refuse: (problem: string, offset: number) => Fault,
): void {
  const parser = new SaxesParser();
  const fail = (problem: string): never => {
    throw refuse(problem, Math.max(0, parser.position - 1));
  };
  let depth = 0;
  parser.on("error", ({ message }) => fail(message.replace(/^\d+:\d+: |\.$/g, "")));
  parser.on("doctype", (doctype) => declareEntities(doctype, parser.ENTITIES, fail));
  parser.on("text", (text) => handler.text(text, false));
  parser.on("cdata", (text) => handler.text(text, true));
  parser.on("opentag", ({ name, attributes }) => {
    if (++depth > MAX_NESTING) fail(TOO_DEEP);
    handler.open(name, attributes);
  });
  parser.on("closetag", ({ name }) => {
    depth--;
    handler.close(name);
  });
  for (const chunk of chunks) parser.write(chunk);
  parser.close();
}

/** Adds the entities that are plain text. Any other is an error where it is used. */
function declareEntities(
  doctype: string,
  entities: Record<string, string>,
  fail: (problem: string) => never,
): void {
  let expanded = 0;
  let depth = 0;
  const resolve = (_: string, name: string): string => {
    const code = /^#(?:x[\da-fA-F]+|\d+)$/.test(name) ? Number(`0${name.slice(1)}`) : Infinity;
    if (code <= 0x10ffff) return String.fromCodePoint(code);
    return entities[name] ?? fail(`undefined entity &${name};`);
  };
  for (const [, name, double, single] of doctype.matchAll(DECLARATION)) {
    if (name === undefined || name in entities) continue;
    const value = double ?? single;
    const get = () => {
      if (value === undefined) fail(`&${name}; is an external entity, and those are never read`);
      if (value.includes("<")) fail(`the entity &${name}; holds markup, and only text is read`);
      if ((expanded += value.length + 1) > MAX_EXPANDED) {
        fail(`its entities expand to more than ${MAX_EXPANDED / 1e6} million characters`);
      }
      if (++depth > MAX_NESTING) fail(`the entity &${name}; contains itself, or ${TOO_DEEP}`);
      const text = value.replace(/&([^&;\s]+);/g, resolve);
      depth--;
      return text;
    };
    Object.defineProperty(entities, name, { get });
  }
}
