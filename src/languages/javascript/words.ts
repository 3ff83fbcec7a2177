/** Facts about JavaScript's spelling that both ways of compiling rely on. */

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
