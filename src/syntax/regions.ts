/** Finds the generated regions of an ordinary source file, for `--in-place`. */
import type { SourceText } from "../base/source_text.ts";
import type { Hooks } from "./hooks.ts";
import { readMacro } from "./macro_reader.ts";
import { type Dialect, type Literal, Macro } from "./tokens.ts";
import { Window } from "./window.ts";

export interface Region {
  /** The argument of `:gen`, as a macro of its own. */
  readonly macro: Macro;
  /** The white space that the first marker line starts with, and how that marker's last line ends. */
  readonly indent: string;
  readonly lineEnding: string;
  /** The lines between the two marker lines. */
  readonly start: number;
  readonly end: number;
  readonly endMarker: Macro;
}

export function findRegions(source: SourceText, hooks: Hooks, dialect: Dialect): Region[] {
  const window = new Window(source, true, hooks, dialect);
  const { text } = source;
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
      macro: argumentOf(opening, lead),
      indent: /^[ \t]*/.exec(lead)![0],
      lineEnding: text[start - 2] === "\r" ? "\r\n" : "\n",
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

function nextMarker(window: Window, from: number): Macro | undefined {
  const at = markerStart(window, from);
  return at === undefined ? undefined : readMacro(window, window.pairAt(at)!, at);
}

/** A marker directly after the escape is not one, so that documents can show examples. */
function markerStart(window: Window, from: number): number | undefined {
  const { text, hooks } = window;
  for (let at = window.nextInText(from); at < text.length; at = window.nextInText(at + 1)) {
    const pair = window.pairAt(at);
    if (!pair || at >= hooks.esc.length && window.has(hooks.esc, at - hooks.esc.length)) continue;
    const name = [":gen", ":endgen"].find((name) => window.has(name, at + pair.beg.length));
    const after = at + pair.beg.length + (name?.length ?? 0);
    if (name && (window.has(pair.end, after) || /\s/.test(text[after] ?? " "))) return at;
  }
}

function lineStart(text: string, at: number): number {
  return at === 0 ? 0 : text.lastIndexOf("\n", at - 1) + 1;
}

/** The marker without `:gen` and without the comment prefix of its later lines. */
function argumentOf(marker: Macro, lead: string): Macro {
  const { text } = marker.setting.source;
  const bodyStart = marker.start + marker.pair.beg.length;
  const bodyEnd = marker.end - marker.pair.end.length;
  const prefix = commentPrefix(text.slice(bodyStart, bodyEnd), lead);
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

/** Matches the comment prefix of each line after the first, if they all share one. */
function commentPrefix(body: string, lead: string): RegExp | undefined {
  const lines = body.split("\n").slice(1).map((line) => line.trimStart().replace(/\r$/, ""))
    .filter((line) => line !== "");
  const words = lead.trim().split(/\s+/);
  const marks = words.filter((word) => !/\w/.test(word)).reverse();
  const sign = [...marks, words[0], /[/(]\*/.test(lead) ? "*" : undefined]
    .find((sign) => sign && lines.length > 0 && lines.every((line) => line.startsWith(sign)));
  if (!sign) return;
  const gaps = lines.map((line) => line.slice(sign.length).search(/\S/)).filter((gap) => gap >= 0);
  const gap = gaps.reduce((a, b) => Math.min(a, b), gaps[0] ?? 1);
  return new RegExp(`(?<=\\n)[ \\t]*${RegExp.escape(sign)}[ \\t]{0,${gap}}`, "g");
}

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
