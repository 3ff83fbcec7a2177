/** What an escape means, by what follows it. */
import type { Pair } from "./hooks.ts";
import { UNKNOWN, type Window } from "./window.ts";

/** An escape sequence that ends at `end` and stands for `code` in code and `text` elsewhere. */
export interface Escape {
  readonly end: number;
  readonly code: string;
  readonly text: string;
}

/** The escape is also a hook, and acts as one here. */
export const ACTS_AS_HOOK = "hook";

/** `undefined` means that more text is needed. */
export type Reading = Escape | typeof ACTS_AS_HOOK | undefined;

function escape(end: number, text: string, code: string = text): Escape | undefined {
  return end === UNKNOWN ? undefined : { end, code, text };
}

export function escapeInText(window: Window, at: number): Reading {
  const { esc, eater } = window.hooks;
  const next = at + esc.length;
  if (!window.knows(next)) return;
  const isHook = window.pairAt(at)?.beg === esc;
  const escaped = isHook ? window.has(esc, next) && esc : window.escapableAt(next);
  if (escaped) return escape(next + escaped.length, escaped);
  const blank = window.blankAt(next);
  if (blank) return escape(next + blank, "");
  if (window.has(eater, next)) return escape(window.afterCharacter(next + eater.length), "");
  if (isHook) return ACTS_AS_HOOK;
  return escape(next, window.dialect.classic && next < window.text.length ? "" : esc);
}

export function escapeInMacro(window: Window, at: number, pair: Pair): Reading {
  const { esc, eater } = window.hooks;
  const { classic } = window.dialect;
  const next = at + esc.length;
  if (!window.knows(next)) return;
  const isHook = esc === pair.end || esc === pair.beg;
  const escaped = esc === pair.end ? window.has(esc, next) && esc : window.escapableAt(next);
  if (escaped) {
    const bothStay = escaped === esc && !isHook && !classic;
    return escape(next + escaped.length, escaped, bothStay ? esc + esc : escaped);
  }
  if (window.has(eater, next)) return escape(window.afterCharacter(next + eater.length), "");
  return isHook ? ACTS_AS_HOOK : escape(next, classic ? "" : esc);
}
