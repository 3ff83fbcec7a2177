/** Takes the comments and quotes off the value of an INI key. */

/**
 * Matches text in double quotes, which `\"` does not end. Quotes that are still open at a last
 * backslash match too, since the next line closes them.
 */
const DOUBLE_QUOTED = String.raw`"[^"\\]*(?:\\[^][^"\\]*)*(?:"|\\$)`;

/**
 * Matches a comment, or else captures quoted text so that no comment is found within the quotes.
 * The marks in `3"` and `it's` open no quotes. A `#` starts a comment only with a space on both
 * sides, so that `#fff` and `issue #5` stay.
 */
const COMMENT = new RegExp(
  String.raw`(\\"|(?<!\d)${DOUBLE_QUOTED}|(?<![\p{L}\d])'[^']*')|[^\S\n](?:;|#(?!\S)).*`,
  "gu",
);

/**
 * Matches a value that is wholly in quotes. A comment may follow the closing quote without a space.
 */
const QUOTED = /^(?:"([^"]*)"|'([^']*)')(?:\s*[;#][^"']*)?$/;

const QUOTED_WITH_ESCAPES = new RegExp(`^${DOUBLE_QUOTED}$`);

/** Returns the value of a key, given its lines as they were typed. */
export function valueOf(lines: readonly string[]): string {
  if (lines.length === 1) return unquoted(withoutComments(lines[0]!));
  // Comments are removed from the whole value at once, because quotes may span its lines. Then each
  // line is unquoted by itself, except that lines which a backslash joins count as one.
  const parts = withoutComments(lines.join("\n")).split(/(?<!\\)\n/);
  return parts.map((part) => unquoted(part.trim())).join("\n").replace(/^\n+/, "");
}

export function withoutComments(typed: string): string {
  return (/[;#]/.test(typed) ? typed.replace(COMMENT, "$1") : typed).trim();
}

/** Whether the last of a value's lines ends in a backslash that is not part of a comment. */
export function endsInBackslash(lines: readonly string[]): boolean {
  const last = lines.at(-1)!;
  if (!last.endsWith("\\")) return false;
  // A line that a backslash joined may start within quotes, so its `;` need not be a comment.
  return lines.at(-2)?.endsWith("\\") || withoutComments(last).endsWith("\\");
}

/**
 * Removes quotes that enclose the whole text. Backslashes stay, as a Windows path needs, unless a
 * `\"` shows that the file uses them as escapes.
 */
function unquoted(text: string): string {
  if (text[0] !== '"' && text[0] !== "'") return text;
  if (text.endsWith('"') && text.includes('\\"') && QUOTED_WITH_ESCAPES.test(text)) {
    const inner = text.slice(1, -1);
    if (inner.includes('"')) return inner.replace(/\\(["\\])/g, "$1");
  }
  const [, double, single] = QUOTED.exec(text) ?? [];
  return double ?? single ?? text;
}
