/** Builds the `ordered` form of XML, a tree that keeps text and elements in document order. */
import { type DataObject, ObjectBuilder } from "./values.ts";
import type { XmlHandler } from "./xml_events.ts";

interface XmlElement {
  readonly name: string;
  readonly attributes: DataObject;
  readonly children: (XmlElement | string)[];
}

/** Returns the root element. `read` parses the document, and calls the handler that it is given. */
export function orderedTree(read: (handler: XmlHandler) => void): unknown {
  const document: XmlElement["children"] = [];
  const outer: XmlElement["children"][] = [];
  let children = document;
  read({
    open(name, given) {
      const attributes = new ObjectBuilder();
      for (const key in given) attributes.set(key, given[key]);
      const element: XmlElement = { name, attributes: attributes.finish(), children: [] };
      children.push(element);
      outer.push(children);
      children = element.children;
    },
    text(text) {
      if (text === "" || children === document) return;
      children.push(typeof children.at(-1) === "string" ? children.pop() + text : text);
    },
    close() {
      children = outer.pop()!;
    },
  });
  return document[0];
}
