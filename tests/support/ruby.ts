import type { Setup } from "./library.ts";

/** `template` within a block that is compiled as a whole, which a short loop is not. */
export function compiled(template: string): string {
  return `-<:case 1>--<:when 1>-${template}-<:end>-`;
}

/** The cases of `expands` or `fails`, with Ruby macros and `common` options. */
export function inRuby<T>(
  cases: Record<string, [string, T, Setup?]>,
  common: Setup = {},
): Record<string, [string, T, Setup]> {
  return Object.fromEntries(
    Object.entries(cases).map(([name, [template, expected, setup]]) => [
      name,
      [template, expected, { language: "ruby", ...common, ...setup }],
    ]),
  );
}
