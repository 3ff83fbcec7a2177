/** The limits that stop a runaway template before it exhausts the stack or the memory. */

/** How deep includes, blocks, nested macros and calls of defined blocks may each be nested. */
export const MAX_DEPTH = 200;

/** The greatest length of a macro, or of a block that is kept in memory, in UTF-16 code units. */
export const MAX_HELD = 64 * 1024 * 1024;

/** How error messages write {@link MAX_HELD}. */
export const MAX_HELD_TEXT = "64 MiB";
