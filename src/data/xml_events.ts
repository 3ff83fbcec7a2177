/**
 * Parses XML and reports its elements and text to a handler. XML data and workbooks both use it.
 */
import type { Fault } from "../base/fault.ts";
import { SaxesParser } from "npm:saxes@6.0.0";
import { MAX_NESTING, TOO_DEEP } from "./problems.ts";
import { type Attributes, Doctype } from "./xml_doctype.ts";

export type { Attributes };

export interface XmlHandler {
  open(name: string, attributes: Attributes): void;
  /** Receives a piece of text. `literal` is true for a CDATA section. */
  text(text: string, literal: boolean): void;
  close(name: string): void;
}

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
  let doctype: Doctype | undefined;
  /** Whether an entity that is met now lies within an attribute. */
  let inTag = false;
  parser.on("error", ({ message }) => fail(message.replace(/^\d+:\d+: |\.$/g, "")));
  parser.on("doctype", (text) => {
    const declared = doctype = new Doctype(text, fail);
    for (const name of declared.entities.keys()) {
      Object.defineProperty(parser.ENTITIES, name, { get: () => declared.expand(name, inTag) });
    }
    if (declared.entities.size > 0) parser.on("opentagstart", () => inTag = true);
  });
  parser.on("text", (text) => handler.text(text, false));
  parser.on("cdata", (text) => handler.text(text, true));
  parser.on("opentag", ({ name, attributes }) => {
    if (++depth > MAX_NESTING) fail(TOO_DEEP);
    inTag = false;
    doctype?.complete(name, attributes, parser.position);
    handler.open(name, attributes);
  });
  parser.on("closetag", ({ name }) => {
    depth--;
    handler.close(name);
  });
  for (const chunk of chunks) parser.write(chunk);
  parser.close();
}
