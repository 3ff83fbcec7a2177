/** Defines the standard, classic and strict rules, and so lists all that differs between them. */

export interface Rules {
  /** An escape before an ordinary character is dropped, in code too. */
  readonly dropsEscapes: boolean;
  /** In text and in a command's argument, escapes are ordinary text unless they precede a hook. */
  readonly escapesOnlyHooks: boolean;
  /**
   * A file that a template names is sought in the working folder first, and then beside the
   * template.
   */
  readonly readsHereFirst: boolean;
  /** `-<>-` and `-</td>` are text. */
  readonly tagsAreText: boolean;
  /**
   * A macro that is alone on a line removes that line from the output, unless it is a value or a
   * deferred macro. Without this rule, only the commands of blocks, `:undivert` and `:strict` do.
   */
  readonly tidyLines: boolean;
  /** `~` drops white space. */
  readonly trims: boolean;
  /** `|` indents to the macro's column, and not to its line's indent. */
  readonly alignsToColumn: boolean;
  /** A defined block loses its last line ending, if its `:end` has a line to itself. */
  readonly chompsDefinitions: boolean;
  /** What a block's body declares is local to it. */
  readonly blockScopes: boolean;
  /** Some slips are errors, and not warnings. */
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

/** The rules of the original Mucgly, which was written in Ruby. */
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

/**
 * Returns the rules that the options ask for. Ruby implies the classic rules, unless `strict` is
 * set.
 */
export function rulesFor(
  options: { language?: string; classic?: boolean; strict?: boolean },
): Rules {
  if (options.strict) return STRICT_RULES;
  return options.classic || options.language === "ruby" ? CLASSIC_RULES : STANDARD_RULES;
}
