/** Works out what an escape stands for, from the text that follows it. */
import type { Pair } from "./hooks.ts";
import type { EscapeKind } from "./tokens.ts";
import { UNKNOWN, type Window } from "./window.ts";

/**
 * An escape sequence that ends at `end`. It stands for `code` in code, and for `text` elsewhere.
 */
export interface Escape {
  readonly end: number;
  readonly code: string;
  readonly text: string;
  readonly kind: EscapeKind;
}

/** The result when the escape is the same string as a hook, and acts as that hook here. */
export const ACTS_AS_HOOK = "hook";

/** What an escape turns out to be. `undefined` means that more text is needed to tell. */
export type EscapeResult = Escape | typeof ACTS_AS_HOOK | undefined;

function escape(
  end: number,
  text: string,
  code: string = text,
  kind: EscapeKind = "other",
): Escape | undefined {
  return end === UNKNOWN ? undefined : { end, code, text, kind };
}

/** Reads the escape at `at`, which stands outside any macro. */
export function escapeInText(window: Window, at: number): EscapeResult {
  const { esc, eater, rules, pairs } = window.hooks;
  const next = at + esc.length;
  if (!window.knows(next)) return;
  const isHook = window.pairAt(at)?.beg === esc;
  const escaped = isHook ? window.has(esc, next) && esc : window.escapableAt(next);
  const isBeginHook = pairs.some(({ beg }) => beg === escaped);
  const appliesAnywhere = !rules.escapesOnlyHooks ||
    pairs.some(({ beg, end }) => beg === esc || end === esc);
  if (!appliesAnywhere && escaped === esc) {
    return doubledEscapes(window, at, (end) => !!window.pairAt(end));
  }
  if (escaped && (appliesAnywhere || isBeginHook)) {
    const kind = isBeginHook ? "hook" : escaped === esc ? "plain" : "other";
    return escape(next + escaped.length, escaped, escaped, kind);
  }
  const blank = appliesAnywhere ? window.blankAt(next) : 0;
  if (blank) return escape(next + blank, "", "", "plain");
  if (window.has(eater, next)) return escape(window.afterCharacter(next + eater.length), "");
  if (isHook) return ACTS_AS_HOOK;
  return escape(next, rules.dropsEscapes && next < window.text.length ? "" : esc);
}

/** Reads the escape at `at`, which stands within a macro of `pair`. */
export function escapeInMacro(window: Window, at: number, pair: Pair): EscapeResult {
  const { esc, eater, rules } = window.hooks;
  const next = at + esc.length;
  if (!window.knows(next)) return;
  const isHook = esc === pair.end || esc === pair.beg;
  const escaped = esc === pair.end ? window.has(esc, next) && esc : window.escapableAt(next);
  if (escaped === esc && !isHook && rules.escapesOnlyHooks) {
    return doubledEscapes(window, at, (end) => window.escapableAt(end) !== undefined);
  }
  if (escaped) {
    const bothStay = escaped === esc && !isHook && !rules.dropsEscapes;
    return escape(next + escaped.length, escaped, bothStay ? esc + esc : escaped);
  }
  if (window.has(eater, next)) return escape(window.afterCharacter(next + eater.length), "");
  return isHook ? ACTS_AS_HOOK : escape(next, rules.dropsEscapes ? "" : esc);
}

/**
 * Reads a run of escapes as the strict rules do, two at a time. An odd last escape is left unread.
 * In code, the escapes stay as typed. In text, each two become one if the run ends at a hook, and
 * otherwise they stay too.
 */
function doubledEscapes(
  window: Window,
  at: number,
  isHookAt: (end: number) => boolean,
): EscapeResult {
  const { esc } = window.hooks;
  let count = 1;
  for (;; count++) {
    if (!window.knows(at + count * esc.length)) return;
    if (window.escapableAt(at + count * esc.length) !== esc) break;
  }
  const pairs = count >> 1;
  const typed = esc.repeat(2 * pairs);
  return escape(
    at + typed.length,
    isHookAt(at + count * esc.length) ? esc.repeat(pairs) : typed,
    typed,
  );
}
