/**
 * Holds the facts about JavaScript's spelling that both the quick path and the compiled path need.
 */

/** Names whose meaning is fixed, so that they need no cell. */
export const CONSTANTS: ReadonlyMap<string, unknown> = new Map<string, unknown>([
  ["undefined", undefined],
  ["NaN", NaN],
  ["Infinity", Infinity],
  ["null", null],
  ["true", true],
  ["false", false],
]);

/** Words that are not, or not always, the name of a variable. */
export const RESERVED: ReadonlySet<string> = new Set([
  ...CONSTANTS.keys(),
  ...`arguments async await break case catch class const continue debugger default delete do else
    enum eval export extends finally for function if implements import in instanceof interface let
    new package private protected public return static super switch this throw try typeof var void
    while with yield`.split(/\s+/),
]);

/** `f<T>(x)` is a call in TypeScript, and two comparisons in JavaScript. TypeScript wins. */
export function mayHaveTypeArguments(code: string): boolean {
  return code.includes("<") && /(?<!=)>\s*[(`]/.test(code);
}

/**
 * Whether code may hold something that `parser/markup_wrappers.ts` rewrites under `--auto-escape`.
 * Any other code may take the quick path, which knows nothing of markup.
 */
export function mayMeetMarkup(code: string): boolean {
  return /[+`]|[=!]=|join|concat|replace|pad(?:Start|End)|typeof|switch/.test(code);
}

/**
 * Matches every name through which code can get hold of `Mucgly`. It also matches `\u`, because a
 * Unicode escape could spell such a name.
 */
export const WAYS_TO_MEMBERS = /\b(?:Mucgly|globalThis|global|self|eval|import)\b|\\u/;

/**
 * Matches code that is only a name or a chain of names. The group is the chain without its last
 * name.
 */
const ONLY_A_NAME =
  /^(?=\s*@?[A-Za-z_$\xa1-\uffff])(?:(\s*@?[\w$.\xa1-\uffff]+)\.|\s*@?)[\w$\xa1-\uffff]+\s*(?:;\s*)?(?:\/\/.*\s*)?$/;

/**
 * Recognizes code that is only a name, such as `toc` or `a.b`, which a macro calls if it names a
 * function. `owner` is the code for that call's `this`.
 */
export function bareName(code: string): { owner: string | undefined } | undefined {
  const match = ONLY_A_NAME.exec(code);
  if (match && !/^\s*(?:debugger|return)\b(?!\$)/.test(code)) return { owner: match[1] };
}
