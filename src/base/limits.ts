/** How deep includes, blocks, nested macros and calls of defined blocks may each go. */
export const MAX_DEPTH = 200;

/** The longest macro or held block, in UTF-16 code units. */
export const MAX_HELD = 64 * 1024 * 1024;

/** {@link MAX_HELD} as messages name it. */
export const MAX_HELD_TEXT = "64 MiB";
