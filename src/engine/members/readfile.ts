/** Cuts out of a file the lines that `Mucgly.readfile` is asked for. */
import { Fault } from "../../base/fault.ts";
import type { SourceText } from "../../base/source_text.ts";
import { string } from "./arguments.ts";

/** Returns the part of a file that the options of `Mucgly.readfile` ask for. */
export function partOf({ file, text }: SourceText, options: Record<string, unknown>): string {
  const { lines, between } = options;
  if (lines === undefined && between === undefined) return text;
  if (lines !== undefined && between !== undefined) {
    throw new Fault('Give "lines" or "between", not both');
  }
  const all = text.match(/[^\r\n]*(?:\r\n?|\n)|[^\r\n]+/g) ?? [];
  return (lines === undefined ? linesBetween(all, between, file) : linesInRange(all, lines, file))
    .join("");
}

function linesInRange(all: string[], lines: unknown, file: string): string[] {
  const range = typeof lines === "number" ? `${lines}` : string(lines);
  const [, from, dash, to] = /^\s*(\d*)\s*(-?)\s*(\d*)\s*$/.exec(range) ?? [];
  const [first, last] = [Number(from || 1), to ? Number(to) : dash ? undefined : Number(from)];
  if (!from && !to || to && !dash || first < 1 || last! < first) {
    throw new Fault(`"${range}" is not a range of lines`, {
      hint: 'for example "3-9", "3-" or "3"',
    });
  }
  if ((last ?? first) > all.length) {
    throw new Fault(`Cannot read lines ${range} of "${file}": it has ${all.length}`);
  }
  return all.slice(first - 1, last);
}

function linesBetween(all: string[], between: unknown, file: string): string[] {
  if (!Array.isArray(between) || between.length !== 2 || between.includes("")) {
    throw new Fault('"between" takes two marks', { hint: 'for example ["BEGIN", "END"]' });
  }
  const [first, last] = between.map(string) as [string, string];
  const start = all.findIndex((line) => line.includes(first));
  if (start < 0) throw new Fault(`No line of "${file}" holds "${first}"`);
  const end = all.findIndex((line, index) => index > start && line.includes(last));
  if (end < 0) throw new Fault(`No line of "${file}" after line ${start + 1} holds "${last}"`);
  return all.slice(start + 1, end);
}
