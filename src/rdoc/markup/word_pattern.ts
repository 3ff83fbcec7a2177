/**
 * Provides regular expressions that match words in any alphabet, and still compile quickly for
 * ASCII text.
 */

/** The characters of a word, for use inside a character class. */
export const WORD = String.raw`\p{L}\p{M}\p{N}_`;

const IN_ASCII: Record<string, string> = { L: "a-zA-Z", Lu: "A-Z", Ll: "a-z", M: "", N: "0-9" };
/**
 * Matches a character that needs the Unicode patterns: any that is not ASCII, except for
 * typographic dashes, quotes and dots.
 */
const BEYOND_ASCII = /[^\0-\x7f\u2010-\u2027]/;

/**
 * Returns the first character of `text` that needs the Unicode patterns, or `""` if there is none.
 */
export function firstNonAscii(text: string): string {
  return BEYOND_ASCII.exec(text)?.[0] ?? "";
}

/**
 * A regular expression that uses `\p{…}`, always within a character class. Such classes take
 * milliseconds to compile, so ASCII text is given a version with ranges such as `a-z` instead.
 */
export class WordPattern {
  #ascii?: RegExp;
  #unicode?: RegExp;

  constructor(readonly source: string, readonly flags: string = "u") {}

  /** Returns the version of the pattern that suits `text`. */
  for(text: string): RegExp {
    if (BEYOND_ASCII.test(text)) return this.#unicode ??= new RegExp(this.source, this.flags);
    return this.#ascii ??= new RegExp(
      this.source.replace(/\\p\{(\w+)\}/g, (_, name) => IN_ASCII[name]!),
      this.flags,
    );
  }

  /** Matches `text` once. Do not use this with a global or sticky pattern. */
  exec(text: string): RegExpExecArray | null {
    return this.for(text).exec(text);
  }
}
