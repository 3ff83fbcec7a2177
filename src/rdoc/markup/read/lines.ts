/** Splits text into lines, and measures and removes their indentation. */
import type { Position } from "../tree.ts";

/** A line with its indentation split off. A blank line has no text. */
export interface Line extends Position {
  indent: number;
  text: string;
}

const TAB_WIDTH = 8;
/**
 * Matches the characters that the quick way in {@link dedent} cannot handle: NUL, and white space
 * other than spaces and line feeds.
 */
const NEEDS_SPLITTING = /[^\S \n]|\0/;

/**
 * Splits text into lines. Tabs become spaces unless `keepTabs` is set, as it is for Markdown, which
 * has its own rules for them.
 */
export function splitLines(text: string, file: string | undefined, keepTabs = false): Line[] {
  const rows = text.replace(/^\uFEFF/, "").replaceAll("\0", "\uFFFD").toWellFormed()
    .split(/\r\n?|\n/);
  if (rows.at(-1) === "") rows.pop();
  return rows.map((row, index) => {
    const spaced = !keepTabs && row.includes("\t") ? expandTabs(row) : row;
    const indent = spaced.trim() === "" ? spaced.length : spaced.search(/[^ ]/);
    return { file, line: index + 1, indent, text: spaced.slice(indent) };
  });
}

/** Joins `lines` into text, and removes `margin` columns of their indentation. */
export function joinLines(lines: readonly Line[], margin = 0): string {
  return lines.map(({ indent, text }) => text && " ".repeat(indent - margin) + text).join("\n");
}

/** The indentation that all lines with text share. */
export function marginOf(lines: readonly Line[]): number {
  return lines.reduce((least, line) => line.text ? Math.min(least, line.indent) : least, Infinity);
}

/** Removes the indentation that all lines of `text` share. */
export function dedent(text: string): string {
  if (NEEDS_SPLITTING.test(text) || !text.isWellFormed()) {
    const lines = splitLines(text, undefined);
    return joinLines(lines, marginOf(lines));
  }
  const trimmed = text.replace(/\n$/, "").replace(/^ +$/gm, "");
  const indents = trimmed.match(/^ *(?=[^ \n])/gm) ?? [];
  return outdent(trimmed, indents.reduce((least, { length }) => Math.min(least, length), Infinity));
}

/** Removes up to `margin` spaces from the start of each line. */
export function outdent(text: string, margin: number): string {
  if (margin === 0 || margin === Infinity) return text;
  return text.replace(new RegExp(`^ {1,${margin}}`, "gm"), "");
}

/** Replaces each tab with the spaces that reach the next tab stop. */
export function expandTabs(row: string): string {
  return row.split("\t").reduce((left, cell) =>
    left + " ".repeat(TAB_WIDTH - left.length % TAB_WIDTH) + cell
  );
}
