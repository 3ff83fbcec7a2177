/** INI files, as objects of strings. Libraries make numbers of values, and keys of stray lines. */
import type { SourceText } from "../base/source_text.ts";
import { badData, badSyntax } from "./problems.ts";
import { ObjectBuilder } from "./values.ts";

/** After a value. A `#` needs a space on both sides, so that `#fff` and `issue #5` stay. */
const COMMENT = /\s(?:;|#(?!\S))/;

export function parse(source: SourceText): unknown[] {
  const root = new ObjectBuilder();
  const sections = new Map<string, ObjectBuilder>();
  let section = root;
  /** The key that a line with a deeper indent may continue. */
  let last: { key: string; indent: number; bare: boolean } | undefined;

  for (const { 0: whole, index } of source.text.matchAll(/[^\r\n]+/g)) {
    const line = whole.trim();
    if (line === "" || line[0] === ";" || line[0] === "#") continue;
    const indent = whole.length - whole.trimStart().length;
    const name = /^\[(.*?)\]\s*(?:[;#].*)?$/s.exec(line)?.[1]?.trim();
    const sign = line.includes("=") ? line.indexOf("=") : line.indexOf(":");
    const colon = line.search(/:(?:\s|\w+:\/\/)/);
    const split = colon >= 0 && colon < sign ? colon : sign;
    const listed = last?.bare && indent > last.indent;

    if (name !== undefined && !listed) {
      if (root.has(name) && !sections.has(name)) {
        throw badData(source, index + indent, `duplicate key "${name}"`);
      }
      sections.set(name, section = sections.get(name) ?? new ObjectBuilder());
      root.set(name, undefined);
      last = undefined;
    } else if (last && indent > last.indent && (listed || !/^[\w.-]+\s*(?:=|:\s)/.test(line))) {
      const above = section.object[last.key];
      section.set(last.key, above ? `${above}\n${valueOf(line)}` : valueOf(line));
    } else if (split > 0 && line[0] !== "[") {
      const key = line.slice(0, split).trimEnd();
      if (section.has(key)) throw badData(source, index + indent, `duplicate key "${key}"`);
      const value = line.slice(split + 1);
      section.set(key, valueOf(value));
      last = { key, indent, bare: value === "" };
    } else {
      throw badSyntax(source, index + indent, "this line is neither [section] nor key = value");
    }
  }
  for (const [name, keys] of sections) root.set(name, keys.finish());
  return [root.finish()];
}

function valueOf(typed: string): string {
  const [, double, single] = /^\s*(?:"([^"]*)"|'([^']*)')\s*(?:[;#].*)?$/s.exec(typed) ?? [];
  return double ?? single ?? typed.split(COMMENT, 1)[0]!.trim();
}
