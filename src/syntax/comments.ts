/** The comments of other languages, as far as the markers of regions stand in them. */

/** Signs that make a comment of the rest of a line. */
const LINE_SIGNS = ["//", "#", "--", ";", "%"];

/** Matches the comment sign of each line after the first, if they all share one. `lead` precedes the marker. */
export function commentPrefix(body: string, lead: string): RegExp | undefined {
  const lines = body.split("\n").slice(1).map((line) => line.trimStart().replace(/\r$/, ""))
    .filter((line) => line !== "");
  const words = lead.trim().split(/\s+/);
  const signs = [
    ...words.filter((word) => !/\w/.test(word)).reverse(),
    words[0],
    /[/(]\*/.test(lead) ? "*" : undefined,
    ...LINE_SIGNS.filter((sign) => lead.replaceAll("<!--", "").includes(sign)),
    /['"!]$/.exec(lead.trimEnd())?.[0],
  ];
  const sign = signs.find((sign) =>
    sign && lines.length > 0 && lines.every((line) => line.startsWith(sign))
  );
  if (!sign) return;
  const rests = lines.map((line) => line.slice(sign.length));
  const suffix = sharedSuffix(rests, sign, lead);
  const gaps = rests.map((rest) => rest.slice(suffix.length).search(/\S/)).filter((gap) =>
    gap >= 0
  );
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

/** The brackets that open and close comments in `text`, in turn. */
function bracketsIn(text: string, open: string, close: string, inside: boolean): number {
  // After a letter it is rather part of a path, as in src/*.
  const opening = new RegExp(`(?<![\\w./*])${RegExp.escape(open)}`, "g");
  for (let count = 0, at = 0;; count++, inside = !inside) {
    opening.lastIndex = at;
    const found = inside || open === close
      ? text.indexOf(inside ? close : open, at)
      : opening.exec(text)?.index ?? -1;
    if (found < 0) return count;
    at = found + (inside ? close : open).length;
  }
}

/**
 * What would be lost of the markers' comments, were `old` replaced by `fresh`: the end of the one
 * that is open `before` it, or the start of the one that is closed `after` it.
 */
export function lostBracket(
  before: string,
  old: string,
  fresh: string,
  after: string,
): { end: string } | { start: string } | undefined {
  for (const [open, close] of BRACKETS) {
    if (!old.includes(open) && !old.includes(close)) continue;
    const inside = bracketsIn(before, open, close, false) % 2 === 1;
    const [had, has] = [old, fresh].map((text) => bracketsIn(text, open, close, inside)) as [
      number,
      number,
    ];
    if (inside && had > 0 && has === 0) return { end: close };
    const endsInside = (count: number) => inside !== (count % 2 === 1);
    if (endsInside(had) && !endsInside(has) && after.includes(close)) return { start: open };
  }
}
