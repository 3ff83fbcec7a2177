/** Builds the patterns for RDoc's inline markup, with any additions that the caller asks for. */
import type { ParseOptions } from "../options.ts";
import type { Style } from "../tree.ts";
import { WORD, WordPattern } from "../word_pattern.ts";

/** A style, or `code`. The content of `code` is not read as markup. */
export type Typeface = Style | "code";

/** The inline markup in force: the built-in markup and the caller's additions. */
export interface Syntax {
  /** Finds the next place where markup may begin or end. */
  trigger: RegExp;
  /**
   * The markup such as `*word*`, by its marker. Each `pattern` is sticky, and its second group is
   * the word.
   */
  wordPairs: Map<string, { typeface: Typeface; pattern: WordPattern }>;
  tags: Map<string, Typeface>;
  patterns: NonNullable<ParseOptions["patterns"]>;
  /** Whether quotes, dashes and dots take their typographic forms. */
  typography: boolean;
}

/**
 * The limit on the search for a closing marker. It keeps the time linear for a text with many
 * unmatched markers.
 */
const MAX_WORD_LENGTH = 200;
const URL_START = /\b(?:(?:https?|ftp|irc):\/\/|www\.|(?:mailto|link|rdoc-(?:ref|label|image)):)/;
const WORD_PAIRS = { "*": "strong", "_": "em", "+": "code" } as const;
const TAGS = { b: "strong", i: "em", em: "em", tt: "code", code: "code" } as const;
/** Every typeface, each named after its HTML element. */
export const TYPEFACES = "strong em code del ins mark kbd samp var cite small sub sup".split(" ");

/** Checks the caller's additions and merges them with the built-in markup. */
export function buildSyntax(options: ParseOptions): Syntax {
  const isPlain = !options.wordPairs && !options.tags && !options.patterns;
  return isPlain ? plain ??= extended({}) : extended(options);
}

let plain: Syntax | undefined;

function extended(options: ParseOptions): Syntax {
  const wordPairs: Syntax["wordPairs"] = new Map();
  for (const [marker, typeface] of typefaces({ ...WORD_PAIRS, ...options.wordPairs })) {
    if (!Object.hasOwn(WORD_PAIRS, marker) && !/^(?![\\<{}[])[\p{P}\p{S}]$/u.test(marker)) {
      throw new TypeError(
        `Cannot add the word pair "${marker}": a marker is one punctuation character, not \\ < { } [`,
      );
    }
    wordPairs.set(marker, { typeface, pattern: wordPairPattern(quote(marker)) });
  }
  const tags: Syntax["tags"] = new Map();
  for (const [name, typeface] of typefaces({ ...TAGS, ...options.tags })) {
    if (!/^[a-z][a-z\d-]*$/i.test(name)) {
      throw new TypeError(`Cannot add the tag "${name}": a name is letters, digits and dashes`);
    }
    tags.set(name.toLowerCase(), typeface);
  }
  const markers = [...wordPairs.keys()].map(quote).join("");
  return {
    trigger: new RegExp(String.raw`[\\<{}\[${markers}]|${URL_START.source}`, "gu"),
    wordPairs,
    tags,
    typography: true,
    patterns: (options.patterns ?? []).map(({ pattern, replace }) => ({
      pattern: new RegExp(pattern, pattern.flags.replace(/[gy]/g, "") + "g"),
      replace,
    })),
  };
}

function typefaces(table: Record<string, Typeface>): [string, Typeface][] {
  const entries = Object.entries(table);
  for (const [name, typeface] of entries) {
    if (TYPEFACES.includes(typeface)) continue;
    throw new TypeError(`Cannot show "${name}" as "${typeface}": use ${TYPEFACES.join(", ")}`);
  }
  return entries;
}

/** Matches a name or path, and at most one more character, between single or doubled markers. */
function wordPairPattern(marker: string): WordPattern {
  // Every marker but `_` may be doubled. `__init__` must stay a name.
  const opening = marker === quote("_") ? "(_)(?!_)" : `(${marker}{1,2})`;
  const word = String.raw`[#\\]?[${WORD}:./\[\]\-]{1,${MAX_WORD_LENGTH}}?\S?`;
  return new WordPattern(
    String.raw`(?<![${WORD}])${opening}(${word})\1(?![${WORD}${marker}])`,
    "uy",
  );
}

function quote(character: string): string {
  return `\\u{${character.codePointAt(0)!.toString(16)}}`;
}
