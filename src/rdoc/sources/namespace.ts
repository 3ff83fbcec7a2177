/** Gathers the members of each class and module from all the files that open it. */
import {
  type ApiAttribute,
  type ApiConstant,
  type ApiMember,
  type ApiMethod,
  type ApiMixin,
  type ApiSection,
  type Documented,
  memberKey,
  type Visibility,
} from "./api.ts";

type Callable = ApiMethod | ApiAttribute;

/** The new member that an `alias` defines, and the name of the one that it copies. */
export interface Alias extends ApiMember {
  singleton: boolean;
  aliasOf: string;
}

/**
 * A class or module while its sources are being read. The top level is a namespace without a name.
 */
export class Namespace {
  /** The kind is absent while the namespace is known only from a path, as `A` is from `A::B`. */
  kind?: "class" | "module";
  /** The superclass's name as it is written, and the namespace in which it was written. */
  superclass?: { name: string; scope: Namespace };
  readonly name: string;
  readonly children = new Map<string, Namespace>();
  readonly definitions: Documented[] = [];
  /** Every file that mentions this namespace, with or without a comment. */
  readonly files = new Set<string>();
  readonly includes = new Map<string, ApiMixin>();
  readonly extends = new Map<string, ApiMixin>();
  readonly sections = new Map<string, ApiSection>();
  readonly constants = new Map<string, ApiConstant>();
  /** The code of each constant's value, whether or not the constant is documented. */
  readonly values = new Map<string, string>();
  readonly attributes: ApiAttribute[] = [];
  readonly methods: ApiMethod[] = [];
  /** Members that `:doc:` shows whatever their visibility. */
  readonly alwaysShown = new Set<ApiMember>();
  /**
   * Whether a definition of this namespace, or of one of its members, was hidden by a directive.
   */
  wasHidden = false;
  /** Whether some definition of this namespace was marked `:nodoc:`. */
  isNodoc = false;
  /**
   * The methods and attributes by {@link memberKey}. An attribute has the key of its reader, or
   * that of its writer if it has no reader.
   */
  readonly #callables = new Map<string, Callable>();
  /** The aliases whose original has not been read yet, by the key of that original. */
  readonly #waiting = new Map<string, Alias[]>();
  #newIsInitialize = false;
  /**
   * The visibility of `new`. It is kept here because a class may set it before it defines
   * `initialize`.
   */
  #newVisibility: Visibility = "public";

  constructor(readonly parent?: Namespace, name = "") {
    this.name = parent?.name ? `${parent.name}::${name}` : name;
  }

  get top(): Namespace {
    return this.parent?.top ?? this;
  }

  /** The namespace that takes this one's members. Those of the top level belong to `Object`. */
  get owner(): Namespace {
    if (this.parent) return this;
    const object = this.child("Object");
    object.kind ??= "class";
    return object;
  }

  /** Returns the namespace `name` directly within this one, and creates it if need be. */
  child(name: string): Namespace {
    if (this.name === "Object" && !this.children.has(name)) return this.top.child(name);
    if (!this.children.has(name)) this.children.set(name, new Namespace(this, name));
    return this.children.get(name)!;
  }

  /** Resolves `A::B` or `::A` from here outwards. The namespace `except` is never returned. */
  find(path: string, except?: Namespace): Namespace | undefined {
    if (path.startsWith("::")) return this.top.find(path.slice(2), except);
    const found = path.split("::").reduce<Namespace | undefined>(
      (outer, name) => outer?.children.get(name),
      this,
    );
    return found && found !== except ? found : this.parent?.find(path, except);
  }

  /** Whether `name`, seen from here, is a constant that is not known to be a class or module. */
  hasValue(name: string): boolean {
    if (this.children.has(name)) return false;
    return this.values.has(name) || (this.parent?.hasValue(name) ?? false);
  }

  /** Resolves `path` like {@link find}, and creates the namespaces that are missing. */
  findOrCreate(path: string): Namespace {
    const [first, ...rest] = path.split("::");
    const start = first === "" ? this.top : this.find(first!) ?? this.child(first!);
    return rest.reduce((outer, name) => outer.child(name), start);
  }

  /**
   * Adds an entry to one of the tables. If the name is taken, the first entry stays, and gets the
   * new one's comment if it had none.
   */
  add<T extends Documented>(table: Map<string, T>, name: string, entry: T): void {
    if (table.has(name)) lendComment(entry, table.get(name)!);
    else table.set(name, entry);
  }

  addMethod(method: ApiMethod): void {
    if (this.#register(method.name, method)) this.methods.push(method);
    this.#addWaitingAliases(method);
  }

  /**
   * Adds `initialize` or `self.new`, which are both shown as `new`. If a class has both, the later
   * one is shown, unless it has no comment.
   */
  addConstructor(method: ApiMethod, isInitialize: boolean): void {
    const known = this.callable("new", true);
    const isReplaced = known && method.comment && isInitialize !== this.#newIsInitialize;
    if (isReplaced && "aliases" in known) {
      method.aliases = known.aliases;
      this.methods.splice(this.methods.indexOf(known), 1);
      this.#callables.delete(memberKey(known));
    }
    if (!known || isReplaced) this.#newIsInitialize = isInitialize;
    this.addMethod(method);
    this.setVisibility("new", true, isInitialize ? this.#newVisibility : method.visibility);
  }

  addAttribute(attribute: ApiAttribute): void {
    const { name, singleton, access } = attribute;
    const twins = [name, `${name}=`].map((key) => this.callable(key, singleton));
    const joined = twins.find((twin) => twin !== undefined && "access" in twin) ?? attribute;
    if (joined !== attribute) lendComment(attribute, joined);
    const reads = access !== "W" && this.#register(name, joined);
    // As in RDoc, a later `def name=` stays a separate method if the attribute also has a reader.
    const isPaired = reads || joined !== attribute;
    const writes = access !== "R" && (isPaired || this.#register(`${name}=`, joined));
    if (!reads && !writes) return;
    if (joined === attribute) this.attributes.push(attribute);
    else if (joined.access !== access) joined.access = "RW";
    this.#addWaitingAliases(joined);
  }

  /**
   * Adds an alias, or keeps it until its original is defined. If that never happens, the alias is
   * dropped.
   */
  addAlias(alias: Alias): void {
    const { aliasOf, ...member } = alias;
    const original = this.callable(aliasOf, alias.singleton) ??
      this.#accessor(aliasOf.replace(/=$/, ""), alias.singleton);
    if (!original) {
      const key = memberKey({ name: aliasOf, singleton: alias.singleton });
      return void this.#waiting.set(key, [...this.#waiting.get(key) ?? [], alias]);
    }
    if ("access" in original) {
      const { access, comment, markup } = original;
      return this.addAttribute({ ...member, access, ...comment && { comment, markup } });
    }
    if (!this.callable(alias.name, alias.singleton)) original.aliases.push(alias.name);
    const { parameters, yields } = original;
    const block = yields !== undefined && { yields };
    this.addMethod({ ...alias, parameters, ...block, aliases: [], callsSuper: false });
  }

  callable(name: string, singleton: boolean): Callable | undefined {
    return this.#callables.get(memberKey({ name, singleton }));
  }

  setVisibility(name: string, singleton: boolean, visibility: Visibility): void {
    if (name === "new" && singleton) this.#newVisibility = visibility;
    const member = this.callable(name, singleton) ?? this.callable(`${name}=`, singleton);
    if (member?.name === name) member.visibility = visibility;
  }

  #accessor(name: string, singleton: boolean): Callable | undefined {
    const found = this.callable(name, singleton);
    return found && "access" in found && found.access === "RW" ? found : undefined;
  }

  #register(name: string, member: Callable): boolean {
    const known = this.callable(name, member.singleton);
    if (known) lendComment(member, known);
    else this.#callables.set(memberKey({ name, singleton: member.singleton }), member);
    return !known;
  }

  #addWaitingAliases(original: Callable): void {
    const aliases = this.#waiting.get(memberKey(original)) ?? [];
    this.#waiting.delete(memberKey(original));
    for (const alias of aliases) this.addAlias(alias);
  }
}

function lendComment({ comment, markup }: Documented, to: Documented): void {
  if (to.comment === "" && comment !== "") Object.assign(to, { comment, markup });
}
