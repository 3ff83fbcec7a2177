import { Fault, messageOf } from "../base/fault.ts";
import { MucglyError } from "../base/mucgly_error.ts";
import type { Location } from "../base/source_text.ts";
import { type Diagnosis, Exit, type Language } from "../languages/language.ts";
import { lateSignHint } from "../syntax/hints.ts";
import type { Macro } from "../syntax/tokens.ts";
import { CloseInput, type Input, stepAt } from "./input/input.ts";

/** Where an expansion stands. */
export interface Site {
  readonly environment: { readonly language: Language; readonly options: { confined?: boolean } };
  readonly input: Input;
  readonly macro: Macro | undefined;
}

/** The site as it is now, for later. */
export function remember({ environment, input, macro }: Site): Site {
  return { environment, input, macro };
}

/** What to throw in place of `thrown`: a `MucglyError`, unless it only ends an input. */
export function positioned(thrown: unknown, site: Site, fallback?: Location): unknown {
  return thrown instanceof Exit || thrown instanceof CloseInput
    ? thrown
    : explain(thrown, site, fallback);
}

export function explain(thrown: unknown, site: Site, fallback?: Location): MucglyError {
  if (thrown instanceof MucglyError) return thrown;
  const { macro, input } = site;
  const diagnosis = site.environment.language.diagnose(thrown, macro);
  const { message, location, hint, incomplete } = site.environment.options.confined
    ? forSandbox(diagnosis)
    : diagnosis;
  // A fault in the template's own syntax owes nothing to the macro that ran last.
  const ofSyntax = thrown instanceof Fault && thrown.location?.file === macro?.location.file;
  const called = macro && location && !ofSyntax && !contains(macro, location);
  const isOwnSyntaxError = macro && !called && message.startsWith("Syntax error");
  return new MucglyError(message, {
    location: location ?? fallback ?? macro?.location,
    hint: (isOwnSyntaxError ? lateSignHint(macro) : undefined) ?? hint ??
      (incomplete && macro ? endHookHint(macro) : undefined),
    chain: called ? [stepAt(macro, "called"), ...input.chain] : input.chain,
    cause: thrown instanceof Fault ? thrown.cause ?? thrown : thrown,
  });
}

/** A message of the template's own, or a warning, at the running macro. */
export function remark(text: string, { macro, input }: Site, hint?: string): MucglyError {
  return new MucglyError(text, { location: macro?.location, chain: input.chain, hint });
}

/** Deno's advice to run again with a flag of its own does not hold in the sandbox. */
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

/** A failure outside any template, as a `MucglyError`. */
export function unpositioned(thrown: unknown): MucglyError {
  if (thrown instanceof MucglyError) return thrown;
  const { hint, location, cause = thrown } = thrown instanceof Fault ? thrown : {};
  return new MucglyError(messageOf(thrown), { hint, location, cause });
}
