/**
 * Reads `.env` files. The existing libraries are not used, because they silently skip a line that
 * they cannot read.
 */
import type { SourceText } from "../base/source_text.ts";
import { badData, badSyntax } from "./problems.ts";
import { ObjectBuilder } from "./values.ts";

const ESCAPES: Record<string, string> = { n: "\n", r: "\r", t: "\t" };

export function parse(source: SourceText): unknown[] {
  const { text } = source;
  const variables = new ObjectBuilder();
  let at = 0;
  const take = (pattern: RegExp) => {
    pattern.lastIndex = at;
    const match = pattern.exec(text);
    if (match) at = pattern.lastIndex;
    return match;
  };

  while (take(/\s*/y) && at < text.length) {
    if (take(/#[^\r\n]*/y)) continue;
    const start = at;
    const name = take(/(?:export[ \t]+)?([\p{L}\p{N}_.:-]+)[^\S\r\n]*=[^\S\r\n]*/uy)?.[1];
    if (name === undefined) throw badSyntax(source, start, "this line is not NAME=VALUE");
    if (variables.has(name)) throw badData(source, start, `duplicate key "${name}"`);

    const quote = take(/["'`]/y)?.[0];
    if (quote === undefined) {
      const before = text[at - 1];
      const [line] = take(/[^\r\n]*/y)!;
      variables.set(name, (before + line).split(/\s#/, 1)[0]!.slice(1).trimEnd());
      continue;
    }
    const opening = at;
    while (at < text.length && text[at] !== quote) at += quote === '"' && text[at] === "\\" ? 2 : 1;
    const value = text.slice(opening, at++).replaceAll("\r\n", "\n");
    if (at > text.length || !take(/[^\S\r\n]*(?=[#\r\n]|$)/y)) {
      throw badSyntax(
        source,
        opening - 1,
        "the value does not end with the quote that it starts with",
      );
    }
    variables.set(
      name,
      quote === '"' ? value.replace(/\\([nrt"$\\])/g, (_, sign) => ESCAPES[sign] ?? sign) : value,
    );
  }
  return [variables.finish()];
}
