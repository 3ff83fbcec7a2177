/** Finds what a name such as `Arr#first` means in a set of stores. */
import { Fault } from "../../base/fault.ts";
import { nearest } from "../../base/nearest.ts";
import type { MemberRecord } from "./records.ts";
import type { Store } from "./store.ts";

const MAX_SUGGESTIONS = 20;

export interface FoundMember {
  readonly store: Store;
  readonly owner: string;
  readonly singleton: boolean;
  readonly record: MemberRecord;
}

/**
 * Makes the error for an unknown name. Its hint offers the `known` names that start with `part` or
 * look like it.
 */
export function unknownName(
  name: string,
  known: Iterable<string>,
  part = name,
  prefix = "",
): Fault {
  const all = [...new Set(known)];
  const starting = all.filter((other) => other.startsWith(part)).sort();
  const close = starting.length > 0 ? starting : [nearest(part, all) ?? []].flat();
  const shown = close.slice(0, MAX_SUGGESTIONS).map((other) => prefix + other).join(", ");
  const hint = shown && `did you mean ${shown}${close.length > MAX_SUGGESTIONS ? ", …" : "?"}`;
  return new Fault(`Nothing known about ${name}`, { hint: hint || undefined });
}

/** Several stores, searched as one. */
export class StoreSet {
  readonly classNames: string[];

  constructor(readonly stores: readonly Store[]) {
    this.classNames = [...new Set(stores.flatMap(({ index }) => [...index.modules]))].sort();
  }

  /** Lists the classes that `name` may mean. Each part may be abbreviated, as in `Net::HT`. */
  expand(name: string): string[] {
    if (this.classNames.includes(name)) return [name];
    return name.split("::").reduce<string[]>((outers, part) => {
      const prefixes = outers.map((outer) => outer && `${outer}::`);
      const fits = this.classNames.filter((full) =>
        prefixes.some((prefix) =>
          full.startsWith(prefix + part) && !full.includes("::", prefix.length)
        )
      );
      const exact = fits.filter((full) => prefixes.some((prefix) => full === prefix + part));
      return exact.length > 0 ? exact : fits;
    }, [""]);
  }

  /** Lists `name` and its ancestors, in the order in which Ruby looks for a method. */
  ancestry(name: string, seen: Set<string> = new Set()): string[] {
    if (seen.has(name)) return [];
    seen.add(name);
    const superclasses = this.stores.map((store) => store.class(name)?.superclass);
    const parents = this.stores.flatMap(({ index }) => index.ancestors.get(name) ?? []);
    // Modules come first, then the superclass. `Object` comes last, because a store that only
    // reopens a class gives `Object` as its superclass.
    const rank = (parent: string) =>
      parent === "Object" ? 2 : Number(superclasses.includes(parent));
    return [
      name,
      ...parents.sort((a, b) => rank(a) - rank(b)).flatMap((parent) => this.ancestry(parent, seen)),
    ];
  }

  /**
   * Finds the members called `name` in `owner` itself. `sides` lists the kinds to look for: `true`
   * for singleton members, and `false` for instance members.
   */
  members(owner: string, name: string, sides: readonly boolean[]): FoundMember[] {
    return this.stores.flatMap((store) =>
      sides.flatMap((singleton) => {
        const writer = name.endsWith("=")
          ? store.member(owner, name.slice(0, -1), singleton)
          : undefined;
        const record = store.member(owner, name, singleton) ??
          (writer?.access?.includes("W") && writer);
        return record ? { store, owner, singleton, record } : [];
      })
    );
  }

  /**
   * Finds the nearest member called `name` in `owner` or its ancestors, and the further members
   * that it calls through `super`.
   */
  inherited(owner: string, name: string, sides: readonly boolean[]): FoundMember[] {
    const found: FoundMember[] = [];
    for (const ancestor of this.ancestry(owner)) {
      const members = this.members(ancestor, name, sides);
      found.push(...members);
      if (members.length > 0 && !members.some(({ record }) => record.callsSuper)) break;
    }
    return found;
  }

  memberNames(owners: readonly string[], sides: readonly boolean[]): string[] {
    return this.stores.flatMap((store) =>
      owners.flatMap((owner) => sides.flatMap((singleton) => store.memberNames(owner, singleton)))
    );
  }
}
