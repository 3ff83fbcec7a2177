/**
 * Which declaration a name means. A template may declare a name again, which TypeScript may not, so
 * each declaration gets an identifier of its own: `n$mucgly7`.
 */

/** What generated identifiers hold. */
export const MARK = "$mucgly";

/** Generated text with its names as they were typed. */
export function asTyped(text: string): string {
  return text.replace(
    /\b[Ss]tring & \{\s*readonly \$mucglyNumeral\?: true;\s*\}|\$mucglyNumeral/g,
    "string",
  )
    .replaceAll(`${MARK}Dictionary<`, "Record<string, ")
    .replaceAll(`${MARK}Item<`, "ItemOf<")
    .replace(/\$mucgly\d+/g, "");
}

export interface Binding {
  readonly id: string;
  /** When it is declared, by the clock of {@link Names}. */
  readonly time: number;
  /** It ends with its block. Any other is the environment's. */
  readonly local: boolean;
  /** Adds an identifier for it to the script, which leads to the declaration. */
  readonly mention?: (id: string) => void;
  /** For a defined block: whether a call gives text. */
  readonly block?: { writes: boolean };
}

/** When code runs: where it stands, perhaps during the call that it is passed to, or at any time. */
export type Timing = "now" | "callback" | "stored";

/** The body of a block, or the environment. It is a block in the script too. */
export class Scope {
  /** The declarations of each name, in order. A type's name has "type " in front. */
  readonly bindings: Map<string, Binding[]> = new Map();
  end: number = Infinity;

  /** What is declared in a `strict` one is local. */
  constructor(
    readonly parent: Scope | undefined,
    readonly kind: "once" | "loop" | "define",
    readonly strict: boolean,
    readonly start: number,
  ) {}
}

/** A name where it is used. With `marked`, it was written `@name`. */
export interface Use {
  readonly name: string;
  readonly marked: boolean;
  readonly timing: Timing;
  readonly scope: Scope;
  readonly time: number;
}

/** A binding; or `unsure`, if a run may meet any of several, or one that cannot be seen. */
export type Meaning = Binding | "unsure" | undefined;

export class Names {
  readonly root: Scope = new Scope(undefined, "once", false, 0);
  scope: Scope = this.root;
  /** Names that may be set from outside, since the template asks whether they are. */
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

  /** From here on, any name may have been declared. */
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

  use(name: string, timing: Timing = "now", marked = false): Use {
    return { name, marked, timing, scope: this.scope, time: this.#time };
  }

  /** The binding that is in force at this point of the text. */
  current(name: string, marked = false): Binding | undefined {
    for (const scope of outward(this.scope)) {
      const found = scope.bindings.get(name)?.findLast(({ local }) => !(marked && local));
      if (found) return found;
    }
  }

  /** To be asked once the whole job has been read, since what comes later may run earlier. */
  resolve({ name, marked, timing, scope: innermost, time }: Use): Meaning {
    const coming: Binding[] = [];
    let stored = timing === "stored";
    /** The end of the outermost loop that lies between the use and the binding. */
    let repeats = time;
    for (const scope of outward(innermost)) {
      const all = scope.bindings.get(name)?.filter(({ local }) => !(marked && local)) ?? [];
      const current = all.findLast((binding) => binding.time <= time);
      const later = all.filter((binding) => binding.time > time);
      if (stored || timing === "callback" && !current) coming.push(...later);
      if (!current && scope.kind === "loop") repeats = scope.end;
      const again = later.some((binding) => !binding.local && binding.time <= repeats);
      if (again) return "unsure";
      if (current) return coming.length > 0 ? "unsure" : current;
      stored ||= scope.kind === "define";
    }
    if (coming.length > 0) return coming.length === 1 && stored ? coming[0] : "unsure";
    const horizon = stored || timing === "callback" ? Number.MAX_VALUE : repeats;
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
