import type { Setup } from "./library.ts";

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
