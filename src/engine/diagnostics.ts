/**
 * Turns whatever was thrown into a `MucglyError` with a position, a hint and a chain of callers.
 */
import { Fault, messageOf } from "../base/fault.ts";
import { MucglyError } from "../base/mucgly_error.ts";
import type { Location } from "../base/source_text.ts";
import { type Diagnosis, Exit, type Language } from "../languages/language.ts";
import { lateSignHint } from "../syntax/hints.ts";
import type { Macro } from "../syntax/tokens.ts";
import { CloseInput, type Input, stepAt } from "./input/input.ts";

/** The place that an expansion has reached: its input and its running macro. */
export interface Site {
  readonly environment: { readonly language: Language; readonly options: { confined?: boolean } };
  readonly input: Input;
  readonly macro: Macro | undefined;
}

/** Copies a site, for an error that may be reported after the expansion has moved on. */
export function remember({ environment, input, macro }: Site): Site {
  return { environment, input, macro };
}

/**
 * Returns the `MucglyError` to throw in place of `thrown`. `Exit` and `CloseInput` are not errors,
 * and are returned as they are.
 */
export function positioned(thrown: unknown, site: Site, fallback?: Location): unknown {
  return thrown instanceof Exit || thrown instanceof CloseInput
    ? thrown
    : explain(thrown, site, fallback);
}

/**
 * Makes a `MucglyError` of `thrown`. If that has no position of its own, the error is placed at
 * `fallback`, or else at the running macro.
 */
export function explain(thrown: unknown, site: Site, fallback?: Location): MucglyError {
  if (thrown instanceof MucglyError) return thrown;
  const { macro, input } = site;
  const diagnosis = site.environment.language.diagnose(thrown, macro);
  const { message, location, hint, incomplete } = site.environment.options.confined
    ? forSandbox(diagnosis)
    : diagnosis;
  // An error that lies outside the running macro is in a function that the macro has called. The
  // exception is a fault in the macro's own file, such as the scanner's.
  const isOwnFault = thrown instanceof Fault && thrown.location?.file === macro?.location.file;
  const called = macro && location && !isOwnFault && !contains(macro, location);
  const isOwnSyntaxError = macro && !called && message.startsWith("Syntax error");
  return new MucglyError(message, {
    location: location ?? fallback ?? macro?.location,
    hint: (isOwnSyntaxError ? lateSignHint(macro) : undefined) ?? hint ??
      (incomplete && macro ? endHookHint(macro) : undefined),
    chain: called ? [stepAt(macro, "called"), ...input.chain] : input.chain,
    cause: thrown instanceof Fault ? thrown.cause ?? thrown : thrown,
  });
}

/** Makes a warning that is positioned at the running macro. */
export function remark(text: string, { macro, input }: Site, hint?: string): MucglyError {
  return new MucglyError(text, { location: macro?.location, chain: input.chain, hint });
}

/**
 * Replaces Deno's advice to run again with a permission flag, which does not help in the sandbox.
 */
function forSandbox(diagnosis: Diagnosis): Diagnosis {
  const message = diagnosis.message.replace(
    /, (?:run again with|specify the required).*|: no path to search.*/s,
    "",
  );
  if (message === diagnosis.message) return diagnosis;
  const hint = "in the sandbox, code has no network or processes, and reaches files through " +
    "Mucgly alone, as far as --allow-read and --allow-write let it";
  return { ...diagnosis, message, hint };
}

function contains(macro: Macro, { file, line, column }: Location): boolean {
  const start = macro.location;
  return file === start.file && line <= macro.lastLine &&
    (line > start.line || line === start.line && column >= start.column);
}

function endHookHint({ pair: { end }, setting: { hooks: { esc } } }: Macro): string {
  const mend = esc === "" ? "put a space within it" : `write "${esc}${end}"`;
  return `the macro ends at the first end hook "${end}"; if that is part of the code, ${mend}`;
}

/** Makes a `MucglyError` of a failure that happened outside any template. */
export function unpositioned(thrown: unknown): MucglyError {
  if (thrown instanceof MucglyError) return thrown;
  const { hint, location, cause = thrown } = thrown instanceof Fault ? thrown : {};
  return new MucglyError(messageOf(thrown), { hint, location, cause });
}
