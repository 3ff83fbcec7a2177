/** Finds the generated regions of an ordinary source file, for `--in-place`. */
import { Slip } from "../base/fault.ts";
import { SourceText } from "../base/source_text.ts";
import { commentPrefixes } from "./comments.ts";
import type { Hooks, Pair } from "./hooks.ts";
import { readMacro } from "./macro_reader.ts";
import { type Dialect, type Literal, Macro } from "./tokens.ts";
import { Window } from "./window.ts";

export interface Region {
  /** The argument of `:gen`, as a macro of its own. */
  readonly macro: Macro;
  /**
   * The same argument with its comment signs removed by the `extended` pattern of
   * `commentPrefixes`. It is tried if `macro` fails.
   */
  readonly fallback?: Macro;
  /** The indentation of the line on which `:gen` starts. */
  readonly indent: string;
  /** The ending of the line on which `:gen` ends. */
  readonly lineEnding: string;
  /** The offsets of the region's content, which is the lines between the two marker lines. */
  readonly start: number;
  readonly end: number;
  readonly endMarker: Macro;
}

export function findRegions(source: SourceText, hooks: Hooks, dialect: Dialect): Region[] {
  // A file with CR endings is read as if it had line feeds. That changes no offset.
  const hasCrEndings = !source.text.includes("\n");
  const text = hasCrEndings ? source.text.replaceAll("\r", "\n") : source.text;
  const window = new Window(new SourceText(source.file, text), true, hooks, dialect);
  const regions: Region[] = [];
  for (let opening = nextMarker(window, 0); opening;) {
    if (opening.name === "endgen") throw opening.fault('Stray ":endgen": no :gen is open');
    const closing = nextMarker(window, opening.end);
    if (closing?.name !== "endgen") {
      const before = closing ? "the next :gen" : "the end of the file";
      throw opening.fault(`Unclosed ":gen": no :endgen comes before ${before}`);
    }
    const start = text.indexOf("\n", opening.end - 1) + 1;
    if (start === 0 || start > closing.start) {
      throw closing.fault('":endgen" must stand on a later line than its :gen');
    }
    const lead = text.slice(lineStart(text, opening.start), opening.start);
    regions.push({
      ...readingsOf(opening, lead),
      indent: /^[ \t]*/.exec(lead)![0],
      lineEnding: hasCrEndings ? "\r" : text[start - 2] === "\r" ? "\r\n" : "\n",
      start,
      end: lineStart(text, closing.start),
      endMarker: closing,
    });
    opening = nextMarker(window, closing.end);
  }
  return regions;
}

/** Whether a later run would find a marker in `source`. */
export function hasMarker(source: SourceText, hooks: Hooks, dialect: Dialect): boolean {
  return markerStart(new Window(source, true, hooks, dialect), 0) !== undefined;
}

/**
 * Returns a slip for the first text that is nearly a marker, such as `-< :gen`, and so would be
 * passed over.
 */
export function nearMarker(source: SourceText, hooks: Hooks, dialect: Dialect): Slip | undefined {
  const window = new Window(source, true, hooks, dialect);
  const near = /[\s+|~]{0,9}(?::\s{0,9}((?:end[ _-]?)?gen)\b|(endgen\b|gen(?=\s+[.:\w])))/iy;
  for (const { at, pair } of beginHooks(window, 0)) {
    near.lastIndex = at + pair.beg.length;
    const [, named, bare] = near.exec(source.text) ?? [];
    const name = named ?? bare;
    if (name === undefined || isMarker(window, pair, at)) continue;
    return new Slip("marker", "This is nearly the marker of a region, and is passed over", {
      location: source.locate(at),
      hint: name.length > 3
        ? `write "${pair.beg}:endgen${pair.end}"`
        : `write "${pair.beg}:gen" and a space`,
      fatal: hooks.rules.slipsFail,
    });
  }
}

/** Whether each line of a `:gen` argument after its first is a comment of the macro language. */
export function leavesComments({ text, setting }: Macro): boolean {
  const sign = setting.dialect.slashComments ? "//" : "#";
  return text.split("\n").slice(1).every((line) => !line.trim() || line.trim().startsWith(sign));
}

function nextMarker(window: Window, from: number): Macro | undefined {
  const at = markerStart(window, from);
  return at === undefined ? undefined : readMacro(window, window.pairAt(at)!, at);
}

function markerStart(window: Window, from: number): number | undefined {
  return beginHooks(window, from).find(({ pair, at }) => isMarker(window, pair, at))?.at;
}

/**
 * Yields each begin hook from `from` on. A hook directly after the escape is left out, so that a
 * document can show markers as examples.
 */
function* beginHooks(window: Window, from: number): Generator<{ at: number; pair: Pair }> {
  const { text, hooks: { esc } } = window;
  for (let at = window.nextInText(from); at < text.length; at = window.nextInText(at + 1)) {
    const pair = window.pairAt(at);
    if (pair && !(at >= esc.length && window.has(esc, at - esc.length))) yield { at, pair };
  }
}

function isMarker(window: Window, pair: Pair, at: number): boolean {
  const name = [":gen", ":endgen"].find((name) => window.has(name, at + pair.beg.length));
  if (!name) return false;
  const after = at + pair.beg.length + name.length;
  return window.has(pair.end, after) || /\s/.test(window.text[after] ?? " ");
}

function lineStart(text: string, at: number): number {
  return at === 0 ? 0 : text.lastIndexOf("\n", at - 1) + 1;
}

/** Returns the argument of a `:gen` marker once for each way of removing its comment signs. */
function readingsOf(marker: Macro, lead: string): Pick<Region, "macro" | "fallback"> {
  const { setting, pair, start, end } = marker;
  const body = setting.source.text.slice(start + pair.beg.length, end - pair.end.length);
  const { plain, extended } = commentPrefixes(body, lead);
  const macro = argumentOf(marker, plain);
  // The plain pattern may leave a part of each sign behind, such as the last character of `///` or
  // `##`. If that makes the whole argument a comment or a deferred macro, only the extended pattern
  // can be right.
  const startsBelow = /^:gen[^\S\n]*\n/.test(body);
  const runsNothing = startsBelow &&
    (macro.inert || macro.kind === "code" && macro.text.startsWith("//"));
  const fallback = extended && argumentOf(marker, extended);
  const readings = runsNothing && fallback ? { macro: fallback } : { macro, fallback };
  if (followsSlash(readings.macro)) {
    throw marker.fault(
      "The lines of this :gen start with different comment signs",
      "start them all alike",
    );
  }
  return readings;
}

/** Whether the argument is a comment only because its first line has one slash more than others. */
function followsSlash({ kind, body: [first], setting }: Macro): boolean {
  return kind === "comment" && setting.source.text[first!.start - 1] === "/";
}

/** Returns the marker as a macro without the name `:gen`, and without what `prefix` matches. */
function argumentOf(marker: Macro, prefix: RegExp | undefined): Macro {
  const { text } = marker.setting.source;
  const bodyStart = marker.start + marker.pair.beg.length;
  const bodyEnd = marker.end - marker.pair.end.length;
  const cuts: Cut[] = prefix
    ? [...text.slice(bodyStart, bodyEnd).matchAll(prefix)]
      .map((match) => [bodyStart + match.index, bodyStart + match.index + match[0].length])
    : [];
  // The argument starts at the first character after the name that is neither blank nor cut.
  let first = bodyStart + ":gen".length;
  for (const [from, to] of [...cuts, [bodyEnd, bodyEnd] as const]) {
    while (first < from && /\s/.test(text[first]!)) first++;
    if (first < from) break;
    first = to;
  }
  return without(marker, [[bodyStart, first], ...cuts]);
}

/** A span of the source that is left out. */
type Cut = readonly [from: number, to: number];

/** Returns a copy of the macro, and of its inner macros, that lacks the text of `cuts`. */
function without(macro: Macro, cuts: readonly Cut[]): Macro {
  const { setting, pair, start, end, body } = macro;
  const kept = body.flatMap((part): (Literal | Macro)[] => {
    if (part instanceof Macro) return [without(part, cuts)];
    if (part.code !== part.text) return [part];
    const pieces: Literal[] = [];
    const partEnd = part.start + part.code.length;
    let at = part.start;
    for (const [from, to] of [...cuts, [partEnd, partEnd] as const]) {
      const piece = part.code.slice(at - part.start, Math.max(0, from - part.start));
      if (piece !== "") pieces.push({ code: piece, text: piece, start: at });
      at = Math.max(at, to);
    }
    return pieces;
  });
  return new Macro(setting, pair, start, end, kept);
}
