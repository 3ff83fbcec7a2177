/** Recognises the comments of other languages, in which the markers of regions stand. */

/** Signs that make a comment of the rest of a line. */
const LINE_SIGNS = ["//", "#", "--", ";", "%"];

/** Returns the signs of line comments that `lead` holds. The dashes of `<!--` do not count. */
function lineSignsIn(lead: string): string[] {
  return LINE_SIGNS.filter((sign) => lead.replaceAll("<!--", "").includes(sign));
}

/**
 * A `:gen` marker may span several lines of a comment, and the comment sign of each later line must
 * be removed from its code. This returns up to two patterns that match those signs. `lead` is the
 * text before the marker on its first line.
 *
 * `plain` matches the sign that release 1.0 removes. Users have stored its results, so it must
 * never change. `extended` is a second try. It is given only if it finds a sign where `plain` finds
 * none, or if all the lines add the same suffix to their sign, as `///` does to `//`.
 * docs/regions.md calls the two patterns the narrow reading and the wider reading.
 */
export function commentPrefixes(
  body: string,
  lead: string,
): { plain: RegExp | undefined; extended: RegExp | undefined } {
  const lines = body.split("\n").slice(1).map((line) => line.trimStart().replace(/\r$/, ""))
    .filter((line) => line !== "");
  const startsAll = (sign: string | undefined) =>
    sign && lines.length > 0 && lines.every((line) => line.startsWith(sign));
  const words = lead.trim().split(/\s+/);
  const plain = [
    ...words.filter((word) => !/\w/.test(word)).reverse(),
    words[0],
    /[/(]\*/.test(lead) ? "*" : undefined,
  ].find(startsAll);
  const sign = plain ?? [
    ...lineSignsIn(lead),
    /['"!]$/.exec(lead.trimEnd())?.[0],
  ].find(startsAll);
  if (!sign) return { plain: undefined, extended: undefined };
  const suffix = sharedSuffix(lines.map((line) => line.slice(sign.length)), sign, lead);
  return {
    plain: plain ? prefixPattern(lines, plain, "") : undefined,
    extended: plain && !suffix ? undefined : prefixPattern(lines, sign, suffix),
  };
}

/**
 * Makes a pattern for the sign and its suffix at the start of a line, and for as much white space
 * after them as all the `lines` have.
 */
function prefixPattern(lines: readonly string[], sign: string, suffix: string): RegExp {
  const gaps = lines.map((line) => line.slice(sign.length + suffix.length).search(/\S/))
    .filter((gap) => gap >= 0);
  const gap = gaps.reduce((a, b) => Math.min(a, b), gaps[0] ?? 1);
  return new RegExp(
    `(?<=\\n)[ \\t]*${RegExp.escape(sign)}(?:${RegExp.escape(suffix)})?[ \\t]{0,${gap}}`,
    "g",
  );
}

/**
 * Returns the suffix that all non-empty lines add to their sign, such as the `/`, `!` or `gen:` of
 * `///`, `//!` and `//gen:`. `rests` are the lines without the sign.
 */
function sharedSuffix(rests: readonly string[], sign: string, lead: string): string {
  const words = rests.filter((rest) => rest.trim() !== "").map((rest) => /^\S*/.exec(rest)![0]);
  const [suffix = ""] = words;
  if (words.some((word) => word !== suffix)) return "";
  if (/^[\w-]+:$/.test(suffix)) return words.length > 1 || lead.includes(suffix) ? suffix : "";
  return /^[!']?$/.test(suffix.replaceAll(sign.at(-1)!, "")) ? suffix : "";
}

/** The brackets of comments that can span lines, and of strings that serve as such comments. */
const BRACKETS: readonly (readonly [open: string, close: string])[] = [
  ["/*", "*/"],
  ["<!--", "-->"],
  ["(*", "*)"],
  ["{-", "-}"],
  ["{#", "#}"],
  ["<#", "#>"],
  ["#|", "|#"],
  ["#=", "=#"],
  ["--[[", "]]"],
  ["=begin", "=end"],
  ['"""', '"""'],
  ["'''", "'''"],
];

/**
 * Whether `text` ends within a comment that it opens. `lead` is the text before a marker on the
 * last line. If `lead` holds either bracket, the answer depends on `lead` alone.
 */
function endsInside(text: string, open: string, close: string, lead: string): boolean {
  const afterOpener = (within: string) => within.lastIndexOf(open) > within.lastIndexOf(close);
  if (open === close) return text.split(open).length % 2 === 0;
  if (lead.includes(open) || lead.includes(close)) return afterOpener(lead);
  // On other lines the opening bracket may be code, as in `int (*f)()` or `"/*"`. So there it
  // counts only at the start or the end of a line.
  const opener = RegExp.escape(open);
  const since = text.slice(Math.max(0, text.lastIndexOf(close)));
  return new RegExp(`^[ \\t]*${opener}(?![\\w(])|(?<![\\w./*])${opener}[*!]?[ \\t]*$`, "m").test(
    since,
  );
}

/** Whether `text` ends a comment that was open before it. */
function closesOuter(text: string, open: string, close: string): boolean {
  const end = text.indexOf(close);
  return end >= 0 && (open === close || !text.slice(0, end).includes(open));
}

/** The text of a file round the content of one region. */
interface RegionText {
  /** All the text before the content. */
  readonly before: string;
  /** The lines of the `:gen` marker, which are the last part of `before`. */
  readonly genLines: string;
  /** The text before `:gen` on its line. */
  readonly genLead: string;
  /** The text before `:endgen` on its line. */
  readonly endLead: string;
  /** All the text after the content. */
  readonly after: string;
}

/**
 * Finds a comment bracket that would be lost if the content `old` were replaced by `fresh`. That is
 * the end of the comment round `:gen`, or the start of the comment round `:endgen`.
 */
export function lostBracket(
  { before, genLines, genLead, endLead, after }: RegionText,
  old: string,
  fresh: string,
): { end: string } | { start: string } | undefined {
  const inLineComment = (lead: string, open: string) =>
    !lead.includes(open) && lineSignsIn(lead).length > 0;
  for (const [open, close] of BRACKETS) {
    if (!old.includes(open) && !old.includes(close)) continue;
    const inside = endsInside(before, open, close, genLead.includes(open) ? genLines : genLead);
    const closes = (text: string) => closesOuter(text, open, close);
    if (inside && !inLineComment(genLead, open) && closes(old) && !closes(fresh)) {
      return { end: close };
    }
    if (inLineComment(endLead, open) || !closes(after)) continue;
    const opens = (text: string) => endsInside((inside ? `${open}\n` : "") + text, open, close, "");
    if (opens(old) && !opens(fresh)) return { start: open };
  }
}
