/**
 * Holds the hooks, which are the strings that open and close a macro, and the ways to change them.
 */
import { Fault } from "../base/fault.ts";
import { type Rules, STANDARD_RULES } from "./rules.ts";

/**
 * The strings that open and close a macro. Each `suspender` within the macro makes one more end
 * hook count as code. With the hooks `gen(` and `)` and the suspender `(`, the macro `gen(f(x))`
 * ends at its second `)`.
 */
export interface Pair {
  readonly beg: string;
  readonly end: string;
  readonly suspender?: string;
}

/**
 * All that decides how a template is scanned: its hooks, its escape, its eater and its rules. The
 * object never changes; each `with` method returns a new one.
 */
export class Hooks {
  static readonly DEFAULT: Hooks = new Hooks(
    [{ beg: "-<", end: ">-" }],
    false,
    "\\",
    "",
    STANDARD_RULES,
  );

  /** The pairs, longest begin hook first. */
  readonly byLength: readonly Pair[];
  /** The strings that an escape can turn into text, longest first. */
  readonly escapable: readonly string[];
  /**
   * The pair for the scanner's fast path. It is set if there is only one pair, and neither of its
   * hooks starts with the same character as the escape.
   */
  readonly simplePair: Pair | undefined;

  /** `multi` is true in multihook mode. An empty `esc` or `eater` turns that feature off. */
  private constructor(
    readonly pairs: readonly Pair[],
    readonly multi: boolean,
    readonly esc: string,
    readonly eater: string,
    readonly rules: Rules,
  ) {
    const strings = pairs.flatMap(({ beg, end, suspender }) =>
      suspender === undefined ? [beg, end] : [beg, end, suspender]
    );
    if (strings.includes("")) throw new Fault("A hook cannot be empty");
    if (multi && strings.includes(esc)) {
      throw new Fault(`The escape "${esc}" cannot also be one of several hooks`);
    }
    this.byLength = pairs.toSorted((a, b) => b.beg.length - a.beg.length);
    this.escapable = [...new Set(esc ? [...strings, esc] : strings)]
      .sort((a, b) => b.length - a.length);
    const { beg, end } = pairs[0]!;
    this.simplePair = !multi && esc[0] !== beg[0] && esc[0] !== end[0] ? pairs[0] : undefined;
  }

  get beg(): string {
    return this.pairs[0]!.beg;
  }

  get end(): string {
    return this.pairs[0]!.end;
  }

  /** Returns hooks with this pair alone, which ends multihook mode. */
  withPair(beg: string, end: string): Hooks {
    return new Hooks([{ beg, end }], false, this.esc, this.eater, this.rules);
  }

  /**
   * Enters multihook mode, or adds pairs to it. A new pair replaces one with the same begin hook.
   */
  withPairs(added: readonly Pair[]): Hooks {
    const pairs = new Map([...(this.multi ? this.pairs : []), ...added].map((p) => [p.beg, p]));
    return new Hooks([...pairs.values()], true, this.esc, this.eater, this.rules);
  }

  withEscape(esc: string): Hooks {
    return new Hooks(this.pairs, this.multi, esc, this.eater, this.rules);
  }

  withEater(eater: string): Hooks {
    return new Hooks(this.pairs, this.multi, this.esc, eater, this.rules);
  }

  withRules(rules: Rules): Hooks {
    return new Hooks(this.pairs, this.multi, this.esc, this.eater, rules);
  }

  equals(other: Hooks): boolean {
    return other === this || JSON.stringify(other) === JSON.stringify(this);
  }

  /**
   * Applies all the settings at once, so that a clash between an old one and a new one is no error.
   */
  withSettings({ beg, end, esc, eater, multi }: HookSettings): Hooks {
    let hooks = this.withEscape("");
    if (beg !== undefined || end !== undefined) {
      hooks = hooks.withPair(beg ?? this.beg, end ?? this.end);
    }
    if (multi?.length) hooks = hooks.withPair(hooks.beg, hooks.end).withPairs(pairsOf(multi));
    return hooks.withEscape(esc ?? this.esc).withEater(eater ?? this.eater);
  }
}

/** Hooks to use in place of the defaults. */
export interface HookSettings {
  /** The begin hook; `-<` by default. */
  beg?: string;
  /** The end hook; `>-` by default. */
  end?: string;
  /** The escape; `\` by default. Empty turns escaping off. */
  esc?: string;
  /** The eater; off by default. */
  eater?: string;
  /** Several pairs at once, each `[beg, end]` or `[beg, end, suspender]`. */
  multi?: readonly (readonly string[])[];
}

/** Reads the arguments of `multihook`: strings in pairs, or arrays of two or three strings. */
export function pairsOf(values: readonly unknown[]): Pair[] {
  const isStrings = (list: unknown): list is string[] =>
    Array.isArray(list) && list.every((item) => typeof item === "string");
  const read = (list: unknown): Pair[] => {
    if (!Array.isArray(list) || list.length === 0) return refuse();
    if (!isStrings(list)) return list.flatMap(read);
    if (list.length === 3 && list !== values) {
      return [{ beg: list[0]!, end: list[1]!, suspender: list[2]! }];
    }
    if (list.length % 2) return refuse();
    return list.flatMap((beg, index) => index % 2 ? [] : [{ beg, end: list[index + 1]! }]);
  };
  const refuse = (): never => {
    throw new Fault("multihook takes pairs of strings, or arrays of two or three strings", {
      hint: 'for example: multihook("<<", ">>") or multihook(["gen(", ")", "("])',
    });
  };
  return read(values);
}
