/** The characters of a word, for use inside a character class. */
export const WORD = String.raw`\p{L}\p{M}\p{N}_`;

const IN_ASCII: Record<string, string> = { L: "a-zA-Z", Lu: "A-Z", Ll: "a-z", M: "", N: "0-9" };
/** Dashes, quotes and dots, which typography puts into plain English, are no letters. */
const BEYOND_ASCII = /[^\0-\x7f\u2010-\u2027]/;

/** What makes `text` need the full patterns; empty if nothing does. */
export function firstForeignLetter(text: string): string {
  return BEYOND_ASCII.exec(text)?.[0] ?? "";
}

/**
 * A regular expression about letters and digits, whose `\p{…}` all stand in character classes.
 * Those take milliseconds to compile, so text without other letters than ASCII's gets one without.
 */
export class WordPattern {
  #ascii?: RegExp;
  #unicode?: RegExp;

  constructor(readonly source: string, readonly flags: string = "u") {}

  for(text: string): RegExp {
    if (BEYOND_ASCII.test(text)) return this.#unicode ??= new RegExp(this.source, this.flags);
    return this.#ascii ??= new RegExp(
      this.source.replace(/\\p\{(\w+)\}/g, (_, name) => IN_ASCII[name]!),
      this.flags,
    );
  }

  /** Not for a global or sticky pattern. */
  exec(text: string): RegExpExecArray | null {
    return this.for(text).exec(text);
  }
}
