/** Takes the comments and quotes off the value of an INI key. */

/** Text in double quotes, which `\"` does not end. A last backslash leaves the quotes open. */
const DOUBLE_QUOTED = String.raw`"[^"\\]*(?:\\[^][^"\\]*)*(?:"|\\$)`;

/**
 * A comment, or else captured text in which none starts. The marks in `3"` and `it's` open no
 * quotes. A `#` needs a space on both sides, so that `#fff` and `issue #5` stay.
 */
const COMMENT = new RegExp(
  String.raw`(\\"|(?<!\d)${DOUBLE_QUOTED}|(?<![\p{L}\d])'[^']*')|[^\S\n](?:;|#(?!\S)).*`,
  "gu",
);

/** A value that is all in quotes. A comment needs no space after the closing one. */
const QUOTED = /^(?:"([^"]*)"|'([^']*)')(?:\s*[;#][^"']*)?$/;

const QUOTED_WITH_ESCAPES = new RegExp(`^${DOUBLE_QUOTED}$`);

/** The value of a key, from its lines as they were typed. */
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
  // A line that was itself joined may start within quotes.
  return lines.at(-2)?.endsWith("\\") || withoutComments(last).endsWith("\\");
}

/** Backslashes are text, as in a Windows path, unless `\"` shows that the writer escapes them. */
function unquoted(text: string): string {
  if (text[0] !== '"' && text[0] !== "'") return text;
  if (text.endsWith('"') && text.includes('\\"') && QUOTED_WITH_ESCAPES.test(text)) {
    const inner = text.slice(1, -1);
    if (inner.includes('"')) return inner.replace(/\\(["\\])/g, "$1");
  }
  const [, double, single] = QUOTED.exec(text) ?? [];
  return double ?? single ?? text;
}
