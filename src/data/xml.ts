/**
 * Reads XML data. By default an element becomes a key, an attribute becomes `@name`, and text
 * beside either becomes `#text`.
 */
import type { Fault } from "../base/fault.ts";
import type { SourceText } from "../base/source_text.ts";
import { encodingNamed } from "../files/decoder.ts";
import type { Encoding } from "../files/encoding.ts";
import { quietly } from "../files/os.ts";
import { badData, badSyntax } from "./problems.ts";
import type { ParseOptions } from "./reading.ts";
import { ObjectBuilder } from "./values.ts";
import { readXml, type XmlHandler } from "./xml_events.ts";
import { orderedTree } from "./xml_ordered.ts";

/**
 * Matches an `&` that starts no entity. Comments, CDATA and declarations are matched whole, so that
 * a harmless `&` within them is skipped.
 */
const BARE_AMPERSAND =
  /<!--[^]*?(?:-->|$)|<!\[CDATA\[[^]*?(?:\]\]>|$)|<\?[^]*?(?:\?>|$)|<![A-Z][^<>]*|&(?![^\s&;<]+;)/g;

/** An element that is being read. */
interface Element {
  /** The element's attributes and children, or `undefined` while it has none. */
  keys: ObjectBuilder | undefined;
  text: string;
  /** The span of `text` that came from CDATA, and is not trimmed. */
  literal: [number, number] | undefined;
  readonly keepsSpace: boolean;
}

/**
 * Returns the code page that the XML declaration names. A claim of UTF-16 is ignored, because the
 * declaration of such a file could not have been read as single bytes.
 */
export function declaredEncoding(bytes: Uint8Array): Encoding | undefined {
  const head = String.fromCharCode(...bytes.subarray(0, 200));
  const name = /^\s*<\?xml[^>]*\sencoding\s*=\s*["']([\w.-]+)/.exec(head)?.[1];
  if (name === undefined || /^(?:utf|ucs|(?:us-)?ascii)/i.test(name)) return;
  return quietly(() => encodingNamed(name));
}

export function parse(source: SourceText, options: ParseOptions): unknown[] {
  // XML forbids blank lines before its declaration, but editors and templates leave them.
  const start = /^[ \t\r\n]*/.exec(source.text)![0].length;
  const read = (handler: XmlHandler) =>
    readXml(
      [source.text.slice(start)],
      handler,
      (problem, at) => refuse(source, start + at, problem),
    );
  return [options.ordered ? orderedTree(read) : keyedTree(read, new Set(options.lists))];
}

/**
 * Builds the default form: an object whose one key is the root's name. `read` parses the document,
 * and calls the handler that it is given.
 */
function keyedTree(read: (handler: XmlHandler) => void, lists: ReadonlySet<string>): unknown {
  const outer: Element[] = [];
  let element: Element = { keys: undefined, text: "", literal: undefined, keepsSpace: false };
  read({
    open(_, attributes) {
      const space = attributes["xml:space"];
      const keepsSpace = space === undefined ? element.keepsSpace : space === "preserve";
      outer.push(element);
      element = { keys: undefined, text: "", literal: undefined, keepsSpace };
      for (const name in attributes) {
        (element.keys ??= new ObjectBuilder()).set(`@${name}`, attributes[name]);
      }
    },
    text(text, literal) {
      const { length } = element.text;
      if (literal) element.literal = [element.literal?.[0] ?? length, length + text.length];
      if (length > 0 || literal || element.keepsSpace || /[^ \t\r\n]/.test(text)) {
        element.text += text;
      }
    },
    close(name) {
      const value = valueOf(element);
      element = outer.pop()!;
      (element.keys ??= new ObjectBuilder()).add(name, value, lists.has(name));
    },
  });
  return element.keys!.finish();
}

/**
 * Makes the error for malformed XML. An earlier bare `&` is blamed first, because the parser reads
 * on from it to the next `;` and reports a later line.
 */
function refuse(source: SourceText, offset: number, problem: string): Fault {
  for (const { 0: found, index } of source.text.matchAll(BARE_AMPERSAND)) {
    if (index > offset) break;
    if (found === "&") {
      return badData(source, index, "this & starts no entity", "write it as &amp;");
    }
  }
  return badSyntax(source, offset, problem);
}

function valueOf({ keys, text, literal, keepsSpace }: Element): unknown {
  if (!keepsSpace) {
    const isBlank = (at: number) => text.charCodeAt(at) <= 0x20;
    let [start, end] = [0, text.length];
    while (start < (literal?.[0] ?? end) && isBlank(start)) start++;
    while (end > (literal?.[1] ?? start) && isBlank(end - 1)) end--;
    text = text.slice(start, end);
  }
  if (!keys) return text;
  if (text !== "") keys.set("#text", text);
  return keys.finish();
}
