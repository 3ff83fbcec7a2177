/**
 * Works out which declaration each name in a template refers to. A template may declare a name
 * again, which TypeScript does not allow. So each declaration gets an identifier of its own in the
 * script, such as `n$mucgly7`.
 */

/** Every identifier that the checker generates contains this mark. */
export const MARK = "$mucgly";

/**
 * Replaces the generated identifiers in a text from TypeScript, such as a message, with the names
 * that the user typed.
 */
export function asTyped(text: string): string {
  return text.replace(
    /\b[Ss]tring & \{\s*readonly \$mucglyNumeral\?: true;\s*\}|\$mucglyNumeral/g,
    "string",
  )
    .replaceAll(`${MARK}Dictionary<`, "Record<string, ")
    .replaceAll(`${MARK}Item<`, "ItemOf<")
    .replace(/\$mucgly\d+/g, "");
}

/** One declaration of a name. `id` is its identifier in the script. */
export interface Binding {
  readonly id: string;
  /** Orders the declarations of a job: a later one has a larger number. */
  readonly time: number;
  /** True if the name ends with its block. Otherwise it is a variable of the environment. */
  readonly local: boolean;
  /** Adds an identifier to the script that maps back to the place of this declaration. */
  readonly mention?: (id: string) => void;
  /** Set for a defined block. `writes` tells whether a call of it gives any text. */
  readonly block?: { writes: boolean };
}

/**
 * When a piece of code runs. `now` code runs at the place where it is written, a `callback` may run
 * during the call that it is passed to, and `stored` code may run at any time.
 */
export type Timing = "now" | "callback" | "stored";

/**
 * The names that are declared in one body of a block, or at the top level. Each body is a pair of
 * braces in the script.
 */
export class Scope {
  /** The declarations of each name, in order. A type's name has "type " in front. */
  readonly bindings: Map<string, Binding[]> = new Map();
  /** The `time` of the last declaration before this scope was left. */
  end: number = Infinity;

  /** If `strict` is set, what is declared in this scope is local to it. */
  constructor(
    readonly parent: Scope | undefined,
    readonly kind: "once" | "loop" | "define",
    readonly strict: boolean,
    readonly start: number,
  ) {}
}

/** One use of a name. `marked` is true if it was written `@name`. */
export interface NameUse {
  readonly name: string;
  readonly marked: boolean;
  readonly timing: Timing;
  readonly scope: Scope;
  readonly time: number;
}

/**
 * What a use of a name refers to. It is `unsure` if a run may meet any of several declarations, or
 * one that the checker cannot see. It is `undefined` if the name is not declared.
 */
export type Meaning = Binding | "unsure" | undefined;

/** All the declarations of a job, by scope. */
export class Names {
  readonly root: Scope = new Scope(undefined, "once", false, 0);
  scope: Scope = this.root;
  /**
   * The names that are not reported if they are undeclared, such as those that the template tests
   * with `typeof`.
   */
  readonly optional: Set<string> = new Set();
  #time = 0;
  #unseenAt = Infinity;

  declare(name: string, details: Partial<Binding> = {}, scope: Scope = this.scope): Binding {
    const time = ++this.#time;
    const binding = {
      id: `${name.replace("type ", "")}${MARK}${time}`,
      local: scope.strict,
      ...details,
      time,
    };
    if (!scope.bindings.get(name)?.push(binding)) scope.bindings.set(name, [binding]);
    return binding;
  }

  /** Notes that from here on, code that the checker cannot see may have declared any name. */
  noteUnseen(): void {
    this.#unseenAt = Math.min(this.#unseenAt, ++this.#time);
  }

  enter(kind: Scope["kind"], strict: boolean): void {
    this.scope = new Scope(this.scope, kind, strict, this.#time);
  }

  /** Ends the current scope, and gives the latest binding of each name that outlasts it. */
  leave(): Map<string, Binding> {
    const { bindings, parent } = this.scope;
    this.scope.end = this.#time;
    this.scope = parent!;
    const lasting = new Map<string, Binding>();
    for (const [name, all] of bindings) {
      const latest = all.findLast(({ local }) => !local);
      if (latest) lasting.set(name, latest);
    }
    return lasting;
  }

  use(name: string, timing: Timing = "now", marked = false): NameUse {
    return { name, marked, timing, scope: this.scope, time: this.#time };
  }

  /** Returns the declaration of `name` that is in force at the point that has been read so far. */
  current(name: string, marked = false): Binding | undefined {
    for (const scope of outward(this.scope)) {
      const found = scope.bindings.get(name)?.findLast(({ local }) => !(marked && local));
      if (found) return found;
    }
  }

  /**
   * Returns what a use refers to. Call it only once the whole job has been read, because a
   * declaration that stands later may run earlier.
   */
  resolve({ name, marked, timing, scope: innermost, time }: NameUse): Meaning {
    const coming: Binding[] = [];
    let stored = timing === "stored";
    /**
     * The `end` of the outermost loop between the use and its declaration. A declaration up to that
     * time may have run in an earlier turn.
     */
    let loopEnd = time;
    for (const scope of outward(innermost)) {
      const all = scope.bindings.get(name)?.filter(({ local }) => !(marked && local)) ?? [];
      const current = all.findLast((binding) => binding.time <= time);
      const later = all.filter((binding) => binding.time > time);
      if (stored || timing === "callback" && !current) coming.push(...later);
      if (!current && scope.kind === "loop") loopEnd = scope.end;
      const again = later.some((binding) => !binding.local && binding.time <= loopEnd);
      if (again) return "unsure";
      if (current) return coming.length > 0 ? "unsure" : current;
      stored ||= scope.kind === "define";
    }
    if (coming.length > 0) return coming.length === 1 && stored ? coming[0] : "unsure";
    const horizon = stored || timing === "callback" ? Number.MAX_VALUE : loopEnd;
    return this.optional.has(name) || this.#unseenAt <= horizon ? "unsure" : undefined;
  }

  /** The variables that can be seen from `scope`. */
  visible(scope: Scope = this.scope): string[] {
    return [...outward(scope)].flatMap(({ bindings }) => [...bindings.keys()])
      .filter((name) => !name.startsWith("type "));
  }
}

function* outward(scope: Scope | undefined): Generator<Scope> {
  for (; scope; scope = scope.parent) yield scope;
}
