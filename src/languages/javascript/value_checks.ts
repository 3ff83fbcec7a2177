/**
 * What `+` and `${}` become in a `.` macro. They give what JavaScript's own do, but warn when they
 * turn `undefined` or `NaN` into text, which is how a misspelt field gets into the output. The right
 * operand of `|` is checked too, because people take that operator for a filter.
 */

/** How text is joined. `--auto-escape` has a way of its own, which keeps track of markup. */
export interface Joining {
  add(a: unknown, b: unknown): unknown;
  /** The value in a `${}`, as the template literal is to get it. */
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

  /** Gives back the right operand of a `|`. A function or text there is silently taken for 0. */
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
