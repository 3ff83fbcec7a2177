/** The comments of other languages, as far as the markers of regions stand in them. */

/** Signs that make a comment of the rest of a line. */
const LINE_SIGNS = ["//", "#", "--", ";", "%"];

/**
 * Patterns for the comment sign of each line of `body` after the first. `lead` precedes the marker.
 * `plain` is the sign that release 1.0 removes. Users have stored its results, so it must never
 * change. `extended` is given only if a further sign fits, or the lines all add something to theirs.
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
    ...LINE_SIGNS.filter((sign) => lead.replaceAll("<!--", "").includes(sign)),
    /['"!]$/.exec(lead.trimEnd())?.[0],
  ].find(startsAll);
  if (!sign) return { plain: undefined, extended: undefined };
  const suffix = sharedSuffix(lines.map((line) => line.slice(sign.length)), sign, lead);
  return {
    plain: plain ? prefixPattern(lines, plain, "") : undefined,
    extended: plain && !suffix ? undefined : prefixPattern(lines, sign, suffix),
  };
}

/** Matches the sign and its suffix at the start of a line, and the white space that `lines` share. */
function prefixPattern(lines: readonly string[], sign: string, suffix: string): RegExp {
  const gaps = lines.map((line) => line.slice(sign.length + suffix.length).search(/\S/))
    .filter((gap) => gap >= 0);
  const gap = gaps.reduce((a, b) => Math.min(a, b), gaps[0] ?? 1);
  return new RegExp(
    `(?<=\\n)[ \\t]*${RegExp.escape(sign)}(?:${RegExp.escape(suffix)})?[ \\t]{0,${gap}}`,
    "g",
  );
}

/** What makes `///`, `//!` or `//gen:` of the sign `//`, if all lines that hold anything have it. */
function sharedSuffix(rests: readonly string[], sign: string, lead: string): string {
  const words = rests.filter((rest) => rest.trim() !== "").map((rest) => /^\S*/.exec(rest)![0]);
  const [suffix = ""] = words;
  if (words.some((word) => word !== suffix)) return "";
  if (/^[\w-]+:$/.test(suffix)) return words.length > 1 || lead.includes(suffix) ? suffix : "";
  return /^[!']?$/.test(suffix.replaceAll(sign.at(-1)!, "")) ? suffix : "";
}

/** Comments, and strings that serve as such, that can span lines. */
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

/** Whether `text` ends within a comment that it opens. A marker on its last line tells most. */
function endsInside(text: string, open: string, close: string, lead: string): boolean {
  const afterOpener = (within: string) => within.lastIndexOf(open) > within.lastIndexOf(close);
  if (open === close) return text.split(open).length % 2 === 0;
  if (lead.includes(open) || lead.includes(close)) return afterOpener(lead);
  // On another line it may be code, as in `int (*f)()` or `"/*"`, unless it starts or ends the line.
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

/** What stands round a region's content. */
interface RegionText {
  /** All before the content, and of that the lines of the `:gen` marker. */
  readonly before: string;
  readonly genLines: string;
  /** What precedes each marker on its line. */
  readonly genLead: string;
  readonly endLead: string;
  readonly after: string;
}

/**
 * What would be lost of the markers' comments, were `old` replaced by `fresh`: the end of the one
 * round `:gen`, or the start of the one round `:endgen`.
 */
export function lostBracket(
  { before, genLines, genLead, endLead, after }: RegionText,
  old: string,
  fresh: string,
): { end: string } | { start: string } | undefined {
  const inLineComment = (lead: string, open: string) =>
    !lead.includes(open) && LINE_SIGNS.some((sign) => lead.replaceAll("<!--", "").includes(sign));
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
