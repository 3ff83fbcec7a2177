import { Fault } from "../base/fault.ts";
import { type Rules, STANDARD_RULES } from "./rules.ts";

/** The strings that open and close a macro. Each suspender within it keeps one end hook as code. */
export interface Pair {
  readonly beg: string;
  readonly end: string;
  readonly suspender?: string;
}

/** How a template reads: its special strings and its rules. Each change gives new hooks. */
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
  /** What an escape can turn into text, longest first. */
  readonly escapable: readonly string[];
  /** The pair, if it is the only one and the escape starts unlike its hooks. */
  readonly simplePair: Pair | undefined;

  /** An empty `esc` or `eater` is off. */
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

  /** Leaves multihook mode. */
  withPair(beg: string, end: string): Hooks {
    return new Hooks([{ beg, end }], false, this.esc, this.eater, this.rules);
  }

  /** Enters multihook mode, or adds to it. A pair takes the place of one that begins alike. */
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

  /** Applies settings together, so that only the result has to be valid. */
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
