/** Parses RD, the markup of Ruby's early manuals. Its blocks nest by indentation, as RDoc's do. */
import type { Block, Inline, Position, Style } from "../tree.ts";
import { type Mark, parseBlocks } from "./blocks.ts";
import { footnoteBlocks, footnoteMark } from "./footnotes.ts";
import { InlineBuilder } from "./inline_builder.ts";
import type { Line } from "./lines.ts";
import { labelledLink } from "./link_markup.ts";

const STYLES: Record<string, Style> = { "*": "em", "|": "var", "%": "kbd" };
const CLOSERS: Record<string, string> = { "{": "}", "<": ">" };
const DELIMITER = /\(\(([*|%:\-{<'])|([*|%:-])\)\)/g;

export function parseRd(lines: readonly Line[]): Block[] {
  const notes: Block[][] = [];
  const inline = (lines: readonly Line[]) =>
    parseRdInline(lines.map(({ text }) => text.trim()).join("\n"), lines[0]!, notes);
  return [...parseBlocks(content(lines), { markOf, inline }), ...footnoteBlocks(notes)];
}

/** Drops RD's comments. If there is a `=begin`, only the lines between it and `=end` are kept. */
function content(lines: readonly Line[]): Line[] {
  const edge = ({ indent, text }: Line) => indent === 0 && /^=(begin|end)\b/.exec(text)?.[1];
  let isInside = !lines.some((line) => edge(line) === "begin");
  return lines.flatMap((line) => {
    if (edge(line)) isInside = edge(line) === "begin";
    if (edge(line) || !isInside) return { ...line, text: "" };
    return line.indent === 0 && line.text[0] === "#" ? [] : line;
  });
}

function markOf({ indent, text }: Line): Mark | undefined {
  const heading = indent === 0 && /^(?:={1,4}(?!=)|\+{1,2}(?!\+))(?=.*\S)/.exec(text)?.[0];
  if (heading) {
    const width = heading.length;
    return { type: "heading", level: heading[0] === "+" ? width + 4 : width, width };
  }
  const [mark, number] = /^(?:\*|\((\d{1,9})\)) *(?=[^ ])/.exec(text) ?? [];
  if (mark) {
    const style = number ? "number" : "bullet";
    return { type: "item", style, name: number ?? "", width: mark.length };
  }
  const [, term, method] = /^(?:: *(\S.*)|--- *(\S.*))/.exec(text) ?? [];
  if (term) return { type: "item", style: "note", name: term, width: text.length };
  if (method) return { type: "item", style: "label", name: `(({${method}}))`, width: text.length };
}

function parseRdInline(text: string, at: Position, notes: Block[][]): Inline[] {
  const out = new InlineBuilder(at);
  /** The closers that the rest of the text lacks, so that each is searched for only once. */
  const missing = new Set<string>();
  const delimiters = new RegExp(DELIMITER);
  let done = 0;
  const take = (start: number, end: number) => {
    if (start > done) out.add({ type: "text", text: text.slice(done, start) });
    delimiters.lastIndex = done = end;
    return out;
  };
  for (let match; (match = delimiters.exec(text));) {
    const { 0: source, 1: opener, 2: closer, index } = match;
    const end = index + source.length;
    if (closer) {
      if (out.isOpen(closer)) take(index, end).close(closer, (nodes) => span(closer, nodes, notes));
    } else if ("{<'".includes(opener!)) {
      const ending = `${CLOSERS[opener!] ?? opener}))`;
      const stop = missing.has(ending) ? -1 : text.indexOf(ending, end);
      if (stop < 0) missing.add(ending);
      else take(index, stop + ending.length).add(leaf(opener!, text.slice(end, stop), at));
    } else {
      take(index, end).open(opener!, source);
    }
  }
  return take(text.length, text.length).finish();
}

function span(mark: string, children: Inline[], notes: Block[][]): Inline {
  if (mark === "-") return footnoteMark(notes.push([{ type: "paragraph", children }]));
  // The remaining mark, `:`, is for a term of the index. No style is meant for that, so `cite` is
  // used.
  return { type: "styled", style: STYLES[mark] ?? "cite", children };
}

/**
 * Makes the node for code, verbatim text or a reference. A reference is `label` or `URL:url`, and
 * may follow `text|`.
 */
function leaf(mark: string, text: string, { file, line }: Position): Inline {
  if (mark === "'") return { type: "text", text, literal: true };
  if (mark === "{") return { type: "code", text: text.replaceAll("\n", " ") };
  const unquoted = (part: string) => part.trim().replace(/^"(.*)"$/s, "$1");
  const [, shown, target = ""] = /^(?:("[^"]*"|[^|]*)\|)?(.*)$/s.exec(text)!;
  const url = /^URL:(.*)$/s.exec(unquoted(target))?.[1];
  const label = shown === undefined ? url ?? unquoted(target) : unquoted(shown);
  const children: Inline[] = [{ type: "text", text: label, literal: true }];
  return labelledLink(url ?? `rdoc-ref:${unquoted(target)}`, children, { file, line });
}
