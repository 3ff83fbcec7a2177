/** The three ways to read a template. All that differs between them is in this table. */

export interface Rules {
  /** An escape before an ordinary character is dropped, in code too. */
  readonly dropsEscapes: boolean;
  /** In text and in arguments, escapes count only in a run that stands before a hook. */
  readonly escapesOnlyHooks: boolean;
  /** Reads look in the working folder before they look beside the template. */
  readonly readsHereFirst: boolean;
  /** `-<>-` and `-</td>` are text. */
  readonly tagsAreText: boolean;
  /** Code, comments and all commands take their line, and not only the commands of blocks. */
  readonly tidyLines: boolean;
  /** `~` drops white space. */
  readonly trims: boolean;
  /** `|` indents to the macro's column, and not to its line's indent. */
  readonly alignsToColumn: boolean;
  /** A defined block loses its last line ending, if its `:end` has a line to itself. */
  readonly chompsDefinitions: boolean;
  /** What a block's body declares is local to it. */
  readonly blockScopes: boolean;
  /** Slips are errors, and not warnings. */
  readonly slipsFail: boolean;
}

export const STANDARD_RULES: Rules = {
  dropsEscapes: false,
  escapesOnlyHooks: false,
  readsHereFirst: false,
  tagsAreText: false,
  tidyLines: false,
  trims: false,
  alignsToColumn: false,
  chompsDefinitions: false,
  blockScopes: false,
  slipsFail: false,
};

/** The original Mucgly's. */
export const CLASSIC_RULES: Rules = { ...STANDARD_RULES, dropsEscapes: true, readsHereFirst: true };

export const STRICT_RULES: Rules = {
  ...STANDARD_RULES,
  escapesOnlyHooks: true,
  tagsAreText: true,
  tidyLines: true,
  trims: true,
  alignsToColumn: true,
  chompsDefinitions: true,
  blockScopes: true,
  slipsFail: true,
};

/** What the options ask for. Ruby implies the classic rules, and strict replaces them. */
export function rulesFor(
  options: { language?: string; classic?: boolean; strict?: boolean },
): Rules {
  if (options.strict) return STRICT_RULES;
  return options.classic || options.language === "ruby" ? CLASSIC_RULES : STANDARD_RULES;
}
