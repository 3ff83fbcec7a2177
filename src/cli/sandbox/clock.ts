/** Counts down the time that `--timeout` allows. */

/** The longest delay that `setTimeout` takes, in milliseconds. */
const LONGEST_TIMER = 2 ** 31 - 1;

/** A countdown that starts paused, and calls `onExpiry` when its time is used up. */
export class Clock {
  #timer: ReturnType<typeof setTimeout> | undefined = undefined;
  #since = 0;

  /** `left` is in milliseconds, and is `Infinity` for a run without a limit. */
  constructor(private left: number, readonly onExpiry: () => void) {}

  run(): void {
    if (this.#timer !== undefined || this.left === Infinity) return;
    this.#since = performance.now();
    this.#timer = setTimeout(this.onExpiry, Math.min(Math.max(this.left, 0), LONGEST_TIMER));
  }

  pause(): void {
    if (this.#timer === undefined) return;
    clearTimeout(this.#timer);
    this.#timer = undefined;
    this.left -= performance.now() - this.#since;
  }
}
