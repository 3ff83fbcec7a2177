/**
 * Checks the operands of `+`, `${}` and `|` in a `.` macro. The results are JavaScript's own, but
 * there is a warning when `undefined` or `NaN` turns into text, which is how a misspelt field gets
 * into the output. `|` is checked because people take that operator for a filter.
 */

/** The operations that join text. `--auto-escape` has its own, which keep track of markup. */
export interface Joining {
  add(a: unknown, b: unknown): unknown;
  /** Converts the value in a `${}`, before the template literal gets it. */
  asText(value: unknown): unknown;
}

export const PLAIN_JOINING: Joining = {
  add: (a, b) => (a as string) + (b as string),
  asText: (value) => value,
};

export class ValueChecks implements Joining {
  constructor(
    readonly joining: Joining,
    readonly listener: { becameText(value: undefined | number): void; usedAsFilter(): void },
  ) {}

  add(a: unknown, b: unknown): unknown {
    const sum = this.joining.add(a, b);
    if (typeof sum !== "number") {
      this.#check(a);
      this.#check(b);
    }
    return sum;
  }

  asText(value: unknown): unknown {
    this.#check(value);
    return this.joining.asText(value);
  }

  /** Returns the right operand of a `|`. It warns of a function or text, which would count as 0. */
  bits(value: unknown): unknown {
    if (typeof value === "function" || typeof value === "string" && Number.isNaN(+value)) {
      this.listener.usedAsFilter();
    }
    return value;
  }

  #check(value: unknown): void {
    if (value === undefined || Number.isNaN(value)) {
      this.listener.becameText(value as undefined | number);
    }
  }
}
