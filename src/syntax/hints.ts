/** Gives hints about the form of a macro, which hold for any macro language. */
import type { Macro } from "./tokens.ts";

/**
 * Returns a hint if white space or a dash stands between a macro's begin hook and its dot or colon.
 */
export function lateSignHint({ kind, text, pair }: Macro): string | undefined {
  const [, dash, sign] = /^(-?)\s*(\.(?![\d.])|:(?=\w))/.exec(text) ?? [];
  if (kind !== "code" || !sign) return;
  const hint = `the "${sign}" must follow the begin hook directly: ${pair.beg}${sign}…${pair.end}`;
  return dash ? `${hint}; under strict, ~ trims white space` : hint;
}

/** Returns the hint for an unknown command that has the name of a function. */
export function definedBlockHint(name: string): string {
  return `${name} is no command: write .${name}(…) for its text, or :call ${name}(…) to give it a body`;
}
