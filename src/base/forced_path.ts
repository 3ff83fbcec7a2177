/**
 * Lets the tests choose the path by which a template runs. The engine otherwise chooses by cost,
 * which is safe only because every path gives the same result. Nothing in the product sets this.
 */

export interface ForcedPath {
  /**
   * How blocks and includes run, where there is a choice:
   *
   * - `streamed`: a `:for` or `:define` is compiled only where it cannot be replayed, and every
   *   include and render scans its text anew.
   * - `replayed`: blocks run as under `streamed`, but an include is recorded from its first use.
   * - `compiled`: a `:for` is compiled after its first turn, a `:define` for its first call, and an
   *   include after its first use.
   * - `whole`: every block is compiled before it runs, as within a `:define`. Code in the block
   *   can then no longer change how the block reads.
   */
  blocks?: "streamed" | "replayed" | "compiled" | "whole";
  /** Whether all JavaScript goes through the parser, and none by the quick path. */
  neverQuick?: boolean;
}

export const forced: ForcedPath = { blocks: undefined, neverQuick: false };
