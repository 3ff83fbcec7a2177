/** Groups the codes of TypeScript's diagnostics by what the checker does with them. */

/**
 * These diagnostics are dropped, since they do not point to a fault in a template. The codes from
 * 7000 to 7999, which are about an implicit `any`, are dropped too.
 */
// deno-fmt-ignore
export const IGNORED: ReadonlySet<number> = new Set([
  // Code that is allowed in a macro, though not at its place in the script.
  1108, 1184, 1235, 2403, 2629, 2630, 2632, 1211, 1233,
  // Modules and globals whose types are not installed.
  2307, 2580, 2584, 2591, 2792, 2882, 2867, 2868, 2708, 2709, 1192,
  // A decorator that leaves out parameters, or returns an unexpected type.
  1238, 1239, 1240, 1241, 1270, 1271, 1329,
  // A value of which nothing is known.
  2571, 2698, 18046,
  // A variable that seems to be unset, because it is set inside a function.
  2532, 2722, 18048,
  // Code that is odd but runs, such as a condition that is a constant.
  1345, 2695, 2774, 2839, 2869, 2871, 2872, 2873, 2881, 2783, 2790, 2464, 2538, 2525, 2794,
]);

export const UNKNOWN_NAME: ReadonlySet<number> = new Set([2304, 2552, 2503]);
export const MISSING_KEY: ReadonlySet<number> = new Set([2339, 2551, 2550, 4111, 7053]);
export const NOT_A_NUMBER: ReadonlySet<number> = new Set([2356, 2362, 2363]);
export const WRONG_OPERANDS: ReadonlySet<number> = new Set([2365, 2447]);
export const NEVER_EQUAL: ReadonlySet<number> = new Set([2367, 2678]);
export const NOT_CALLABLE: ReadonlySet<number> = new Set([2349]);
export const NOT_ITERABLE: ReadonlySet<number> = new Set([2461, 2488, 2504]);
export const WRONG_COUNT: ReadonlySet<number> = new Set([2554, 2555, 2556, 2575]);
export const EXTRA_KEY: ReadonlySet<number> = new Set([2353, 2561]);
export const MISMATCH: ReadonlySet<number> = new Set([
  2322,
  2345,
  2559,
  2739,
  2740,
  2741,
  2769,
  2820,
]);

export const WRONG_OVERRIDE = 2416;

/** The diagnostic by which TypeScript says that a body is too large for it to check the rest. */
export const TOO_LARGE = 2563;
