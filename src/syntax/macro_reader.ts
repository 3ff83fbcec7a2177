/** Reads one macro from its begin hook to its end hook, with its escapes and inner macros. */
import { Fault } from "../base/fault.ts";
import { MAX_DEPTH, MAX_HELD, MAX_HELD_TEXT } from "../base/limits.ts";
import { ACTS_AS_HOOK, escapeInMacro } from "./escapes.ts";
import { HOOK_COMMANDS } from "./hook_commands.ts";
import type { Pair } from "./hooks.ts";
import { type Literal, literal, Macro } from "./tokens.ts";
import { UNKNOWN, type Window } from "./window.ts";

/**
 * Reads the macro whose begin hook is at `start`. Returns `undefined` if more text is needed.
 * `inert` is true within a comment or a deferred macro.
 */
export function readMacro(
  window: Window,
  pair: Pair,
  start: number,
  depth: number = 0,
  inert: boolean = false,
): Macro | undefined {
  if (depth >= MAX_DEPTH) throw fault(window, start, `Macros nest more than ${MAX_DEPTH} deep`);
  const { text, hooks } = window;
  let parts: (Literal | Macro)[] | undefined;
  let from = start + pair.beg.length;
  let suspended = 0;
  let inner: Macro | undefined;

  for (let at = from;;) {
    at = window.nextInMacro(at, pair);
    if (at - start - pair.beg.length > MAX_HELD) {
      const hint = unclosedHint(window, pair, inner);
      throw fault(window, start, `This macro is longer than ${MAX_HELD_TEXT}`, hint);
    }
    if (at >= window.certain) {
      if (!window.ended) return;
      const hint = unclosedHint(window, pair, inner);
      throw fault(window, start, `Unclosed macro: the file ends before "${pair.end}"`, hint);
    }

    const closes = window.has(pair.end, at);
    const opened = closes ? undefined : window.pairAt(at);
    const suspends = !closes && window.has(pair.suspender, at) &&
      pair.suspender!.length >= (opened?.beg.length ?? 0);
    const hook = closes ? pair.end : suspends ? pair.suspender! : opened?.beg ?? "";

    if (hooks.esc.length >= hook.length && window.has(hooks.esc, at)) {
      const escape = escapeInMacro(window, at, pair);
      if (escape === undefined) return;
      if (escape !== ACTS_AS_HOOK) {
        if (escape.code !== text.slice(at, escape.end) || escape.text !== escape.code) {
          (parts ??= []).push(literal(text, from, at), {
            code: escape.code,
            text: escape.text,
            start: at,
          });
          from = escape.end;
        }
        at = escape.end;
        continue;
      }
    }

    if (closes && suspended === 0) {
      const macro = new Macro(
        window,
        pair,
        start,
        at + hook.length,
        parts && [...parts, literal(text, from, at)],
      );
      if (at === from || !endsInTrim(macro, at - 1)) return macro;
      const body = [...parts ?? [], literal(text, from, at - 1)];
      return Object.assign(new Macro(window, pair, start, macro.end, body), { trimsAfter: true });
    }
    if (closes || suspends) {
      suspended += closes ? -1 : 1;
      at += hook.length;
      continue;
    }

    // Under the strict rules, this begin hook may be text. Then only the hook is skipped, so the
    // ">-" of a "-<>-" still ends this macro.
    const asText = window.afterNonMacro(opened!, at);
    if (asText === UNKNOWN) return;
    if (asText > 0) {
      at += hook.length;
      continue;
    }

    (parts ??= []).push(literal(text, from, at));
    if (!inner) inert ||= new Macro(window, pair, start, at, parts).inert;
    inner = readMacro(window, opened!, at, depth + 1, inert);
    if (!inner) return;
    if (inner.trimsBefore && !inert) {
      parts[parts.length - 1] = literal(text, from, window.beforeSpace(at, from));
    }
    parts.push(inner);
    at = afterMacro(window, inner, !inert);
    if (at === UNKNOWN) return;
    if (inner.trimsAfter && !inert) at = window.afterSpace(at, window.nextInMacro(at, pair));
    from = at;
  }
}

/** Whether the macro's last character, at `last`, is a `~` that drops the white space after it. */
function endsInTrim(macro: Macro, last: number): boolean {
  const { rules, setting, start, pair, kind, name } = macro;
  if (!rules.trims || setting.source.text[last] !== "~" || last === start + pair.beg.length) {
    return false;
  }
  return kind !== "deferred" && !HOOK_COMMANDS.has(name);
}

/**
 * Returns the offset after a macro and the characters that it takes with it, such as the one that
 * `+` drops. `runs` is false for an inner macro of a comment or a deferred macro.
 */
export function afterMacro(window: Window, macro: Macro, runs: boolean = true): number {
  let at = macro.end;
  if (macro.pair.end === window.hooks.esc) at += window.blankAt(at);
  return macro.eats && runs && !macro.trimsAfter ? window.afterCharacter(at) : at;
}

function unclosedHint({ hooks: { esc } }: Window, pair: Pair, inner: Macro | undefined): string {
  const asText = esc === "" ? "" : `; as text, "${pair.beg}" is written "${esc}${pair.beg}"`;
  if (!inner) return `end it with "${pair.end}"${asText}`;
  const { line, column } = inner.location;
  return `the "${inner.pair.beg}" at ${line}:${column} opens an inner macro, ` +
    `which has an end hook of its own${asText}`;
}

function fault(window: Window, at: number, message: string, hint?: string): Fault {
  return new Fault(message, { hint, location: window.source.locate(at) });
}
